import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { valuesIn } from '../capture/values/cases.js';
import { commandsOf, faultsOf } from '../support/rerun.js';
import { FOREIGN_FRAME, markedLine, placesIn, reportOf } from '../support/runners.js';
import { install } from './install.js';
import { expectedFailures } from './expected.js';
import { RERUN_TITLE } from './shop.js';

const RUNNERS = {
  jest: {
    packages: /^(?:jest|jest-circus|expect|@jest\/reporters)$/,
    ranOne: /^Tests: +1 failed, \d+ skipped, \d+ total$/m,
  },
  vitest: { packages: /^(?:vitest|vite|@vitest\/.*)$/, ranOne: /^ +Tests +1 failed \| \d+ skipped \(\d+\)$/m },
  mocha: { packages: /^mocha$/, ranOne: /^ {2}0 passing.*\n {2}1 failing$/m },
  'node-test': { ranOne: /^ℹ tests 1$/m },
  playwright: { packages: /^@playwright\/test$/ },
  // failsite itself depends on the Gherkin parser, and that on the message types.
  cucumber: { packages: /^@cucumber\/(?!gherkin$|messages$)/, ranOne: /^1 scenario \(1 failed\)$/m },
};

/** Installs a set-up, runs `command` in it once, and checks every failure of the sample suite. */
export function checkSetUp(name, setUp) {
  const { runner, files, command } = setUp;
  const failures = expectedFailures(setUp);

  describe(`${name}, on Node ${setUp.node}`, () => {
    let project, run;
    beforeAll(async () => {
      project = await (setUp.install ?? install)(setUp);
      run = await project.shell(command);
    });
    afterAll(() => project?.remove());

    test.for(failures)('shows the exact frames of $title', ({ title, text, places, site }) => {
      const report = reportOf(run.output, title);
      expect(placesIn(report), report).toEqual(places);
      const [file, line] = site.split(':');
      expect(markedLine(report), report).toBe(files[file].split('\n')[line - 1].trim());
      if (text) expect(report).toContain(text);
      // Jest quotes the message of a timeout.
      expect(report).not.toMatch(/^ *(?:thrown: )?"/m);
    });

    test.for(failures.filter(({ values }) => values))('shows the values of $title', ({ title, values }) => {
      const report = reportOf(run.output, title);
      expect(valuesIn(report), report).toEqual(values);
    });

    test('exits with 1, and shows those failures alone and no foreign frame', () => {
      expect(run.output.match(/^FAIL .* › /gm), run.output).toHaveLength(failures.length);
      expect(run.output).not.toMatch(FOREIGN_FRAME);
      expect(run.output).not.toContain('__vitest');
      expect(run.output).not.toMatch(/^failsite: /m);
      // Mocha exits with the number of failures.
      expect(run.status).toBe(runner === 'mocha' ? failures.length : 1);
    });

    test('prints a Rerun command that runs that one test', async () => {
      // A full trace lists a command for each fault, in the order of the faults.
      const full = (await project.shell(command, { FAILSITE_TRACE: 'full' })).output;
      const { places, site } = failures.find(({ title }) => title === RERUN_TITLE);
      const at = faultsOf(full).findIndex((line) => [...places, site].some((place) => line.includes(` ${place} `)));
      expect(at, full).not.toBe(-1);
      const { output, status } = await project.shell(commandsOf(full)[at]);
      expect(output).toContain(RERUN_TITLE);
      expect(output).toMatch(RUNNERS[runner].ranOne);
      expect(status).toBe(1);
    });

    test('has no other runner installed', () => {
      const installed = project.installed();
      const present = Object.keys(RUNNERS).filter((other) => installed.some((id) => RUNNERS[other].packages?.test(id)));
      expect(present).toEqual(RUNNERS[runner].packages ? [runner] : []);
    });
  });
}
