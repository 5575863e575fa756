// What a test, an environment or another reporter could see of failsite.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectSite } from '../support/marks.js';
import { projectFor } from '../support/other-runners.js';
import { createProject } from '../support/project.js';
import { cucumberProject } from '../support/run-cucumber.js';
import { configFor, reportOf, RUNNERS, runTests } from '../support/runners.js';

const LOGS = `import fs from 'node:fs';
const note = (where) => fs.appendFileSync('stacks.txt', [where, Error.stackTraceLimit, new Error().stack, ''].join('\\n'));
beforeAll(async () => note('beforeAll'));
beforeEach(() => { return void note('beforeEach'); });
test('sync', () => { note('sync'); });
test('async', async () => note('async'));
test('returns', function () { note('returns'); return Promise.resolve(); });
test.each([1])('each', async () => note('each'));`;

test.each(RUNNERS)(
  "under %s, a stack that a test makes has the runner's length, and no frame of ours",
  async (runner) => {
    const [stock, ours] = await Promise.all(
      [true, false].map(async (isStock) => {
        const { project, status } = await runTests(runner, { 'a.test.js': LOGS }, { stock: isStock });
        expect(status).toBe(0);
        return project
          .read('stacks.txt')
          .replaceAll(project.root, '')
          .replace(/.*node:internal.*\n/g, '');
      }),
    );
    expect(ours).not.toContain('failsite/');
    // Vitest's bodies are called from a microtask, so its frames beneath this one may differ.
    const above = (text) => text.replace(/(?<= at runWithTimeout .*\n)(?: {4}at .*\n)*/g, '');
    expect(above(ours)).toBe(above(stock));
  },
);

describe("a `%s` argument of Node's console is read as ever, after a failure with values", () => {
  const FAILS = `() => { const row = { n: 0 }; assert.ok(row.n); }`;
  const CALLS = `() => {
    let calls = 0;
    console.log('%s %s', Object.create(null), { toString: () => calls++ });
    assert.equal(calls, 1);
  }`;
  const tests = `it('logs first', ${CALLS});\nit('fails', ${FAILS});\nit('logs', ${CALLS});\nit('fails too', ${FAILS});`;
  const ASSERT = `const assert = require('node:assert');`;
  const runs = {
    mocha: () => projectFor('mocha', { 'test/a.js': ASSERT + tests }).test(),
    'node:test': () =>
      projectFor('node-test', { 'a.test.js': `const { it } = require('node:test'); ${ASSERT} ${tests}` }).test(),
    'vitest, without its own console': () =>
      runTests(
        'vitest',
        { 'a.test.js': `import assert from 'node:assert'; ${tests}` },
        { config: 'disableConsoleIntercept: true' },
      ),
    cucumber: () =>
      cucumberProject({
        'features/a.feature': [
          'Feature: a',
          ...['fails', 'logs', 'fails too'].map((name) => `Scenario: ${name}\nGiven ${name}`),
        ].join('\n'),
        'features/steps.cjs': `const { Given: it } = require('@cucumber/cucumber'); ${ASSERT} ${tests}`,
      }).cucumber(),
  };

  test.each(Object.keys(runs))('under %s', async (name) => {
    const { output } = await runs[name]();
    expect(output.match(/(?<=^FAIL .* › )[^›]*?$/gm)).toEqual(['fails', 'fails too']);
    expect(output.match(/where row = \{ n: 0 \}/g)).toHaveLength(2);
  });
});

const DEEP = 'export const dive = (n) => n ? [n].map(() => dive(n - 1)) : null.bottom;';

test('Vitest: a test line beyond the ten frames is found after a hook has put a raised limit back', async () => {
  const source = `import { dive } from './deep.js';
    Error.stackTraceLimit = 200;
    beforeAll(() => void (Error.stackTraceLimit = 10));
    test('deep', () => {
      dive(30); // deep
    });`;
  const { output } = await runTests('vitest', { 'a.test.js': source, 'deep.js': DEEP });
  expectSite(output, 'a.test.js', source, 'deep');
});

test('Vitest: a test line beyond the ten frames is found in every pool, and other reporters get ten', async () => {
  const source = `import { dive } from './deep.js';
    test('deep', () => {
      dive(30); // deep
    });`;
  for (const pool of ['forks', 'threads', 'vmThreads']) {
    const args = ['--reporter=default', '--reporter=json', '--outputFile=out.json', `--pool=${pool}`];
    const { output, project } = await runTests(
      'vitest',
      { 'a.test.js': source, 'deep.js': DEEP },
      { args, plugin: true },
    );
    expect(expectSite(output, 'a.test.js', source, 'deep')).not.toContain('waiting');
    const [{ failureMessages, meta }] = JSON.parse(project.read('out.json')).testResults[0].assertionResults;
    expect([failureMessages[0].split('\n').length, meta]).toEqual([11, {}]);
  }
});

test.each(RUNNERS)(
  'under %s, tests pass and fail as usual where the settings of Error are read-only',
  async (runner) => {
    const source = `for (const key of ['stackTraceLimit', 'prepareStackTrace'])
      beforeAll(() => void Object.defineProperty(Error, key, { value: Error[key], writable: false, configurable: true }));
    afterAll(() => ['stackTraceLimit', 'prepareStackTrace'].forEach((key) => Object.defineProperty(Error, key, { writable: true })));
    test('passes', async () => { await Promise.resolve(); });
    test('fails', async () => {
      await null;
      throw new Error('sold out'); // fails
    });`;
    const { output } = await runTests(runner, { 'a.test.js': source });
    expect(output).toMatch(/1 failed(?:,| \|) 1 passed/);
    expectSite(output, 'a.test.js', source, 'fails');
  },
);

test('Jest: a test that freezes Error costs an earlier one nothing of its report', async () => {
  const source = `test('hangs', async () => {
      await new Promise(() => {}); // hangs
    }, 50);
    test('freezes', () => void Object.freeze(Error));`;
  expectSite((await runTests('jest', { 'a.test.js': source })).output, 'a.test.js', source, 'hangs');
});

test("Vitest: a spy on Object.assign sees nothing of an aggregate's record", async () => {
  const source = `const { assign } = Object;
    let seen = false;
    test.fails('throws', () => {
      Object.assign = (...objects) => ((seen ||= objects.some((each) => each?.errorCount)), assign(...objects));
      throw new AggregateError([new Error('a')], 'all');
    });
    test('saw nothing', () => { Object.assign = assign; expect(seen).toBe(false); });`;
  const { status, output } = await runTests('vitest', { 'a.test.js': source });
  expect(status, output).toBe(0);
});

test("Jest: an environment's edits and its view of a test's function are as without the setup file", async () => {
  const files = {
    'env.cjs': `module.exports = class extends require('jest-environment-node').TestEnvironment {
      handleTestEvent({ name, test, error }) {
        if (name === 'test_fn_start') require('fs').appendFileSync('seen.txt', [test.fn, test.fn.toString(), test.fn.name, test.fn.length].join());
        if (name === 'test_fn_failure') for (const each of [error, error.cause ?? {}]) each.message += ' [shot.png]';
      }
    };`,
    'a.test.js': `test('plain', () => { throw new Error('plain'); });
      test('async', async function named() { await null; throw new Error('outer', { cause: new Error('inner') }); });`,
  };
  const settings = { config: "testEnvironment: './env.cjs'", args: ['--json'] };
  const [stock, ours] = await Promise.all(
    [true, false].map((is) => runTests('jest', files, { ...settings, stock: is })),
  );
  const headers = ({ stdout }) => stdout.match(/Error: \w+(?: \[shot\.png\])?(?=\\n {4}at )/g);
  expect(headers(stock)).toContain('Error: inner [shot.png]');
  expect(headers(ours)).toEqual(headers(stock));
  expect(ours.project.read('seen.txt')).toBe(stock.project.read('seen.txt'));
  expect(reportOf(ours.stderr, '› async')).toMatch(/^ {2}Error: outer \[shot\.png\]\n[^]*Error: inner \[shot\.png\]/);
});

test.each([
  ['a JsonReporter', 'new JsonReporter({})', (text) => JSON.parse(text).numFailedTests],
  ['a subclass of it', 'new (class extends JsonReporter {})({})', (text) => JSON.parse(text).numFailedTests],
  ['a JUnitReporter', 'new JUnitReporter({})', (text) => text.match(/^<\?xml[^]*<\/testsuites>\s*$/).length],
  ["a reporter of the user's", '{ onTestRunEnd() { console.log(1); } }', JSON.parse],
])('Vitest: standard output is left to %s', async (_, reporter, read) => {
  const config = configFor('vitest', { plugin: true, config: `reporters: [${reporter}]` })['vitest.config.mjs'];
  const { stdout, stderr } = await runTests('vitest', {
    'vitest.config.mjs': `import { JsonReporter, JUnitReporter } from 'vitest/node';\n${config}`,
    'a.test.js': "test('fails', () => { throw new Error('x'); });",
  });
  expect(read(stdout)).toBe(1);
  expect(reportOf(stderr, '› fails')).toContain('Error: x');
});

test.each(['threads', 'vmThreads'])('Vitest: the plugin works with all dependencies inlined, in %s', async (pool) => {
  const source = `test('passes', () => {});
    test('hangs', async () => {
      await new Promise(() => {}); // hangs
    }, 100);`;
  const config = `pool: '${pool}', environment: 'jsdom', server: { deps: { inline: true } }`;
  const { output } = await runTests('vitest', { 'a.test.js': source }, { config, plugin: true });
  expect(output).toMatch(/Tests +1 failed \| 1 passed/);
  expectSite(output, 'a.test.js', source, 'hangs');
});

test.each([['--runInBand'], ['--maxWorkers=2']])(
  'Jest: Ctrl-C stops a run with %s, and leaves nothing',
  async (flag) => {
    const loops =
      "test('fails', () => { throw new Error('x'); });\ntest('loops', () => { require('fs').writeSync(1, 'looping'); for (;;); });";
    const project = createProject({ ...configFor('jest'), 'a.test.js': loops, 'b.test.js': loops, 'tmp/keep': '' });
    const TMPDIR = path.join(project.root, 'tmp');
    const child = spawn(process.execPath, [project.bin('jest'), flag], {
      cwd: project.root,
      env: { TMPDIR },
      detached: true,
    });
    await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]);
    process.kill(-child.pid, 'SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(fs.readdirSync(TMPDIR).filter((name) => name.startsWith('failsite'))).toEqual([]);
  },
);
