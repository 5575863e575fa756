import { beforeAll, describe, expect, test } from 'vitest';
import { FOREIGN_FRAME, placesIn, reportOf, runTests } from '../support/runners.js';
import { CASES, helpersFor } from './cases.js';
import { caseFile } from './marked-source.js';

const IN_WORKERS = ['--maxWorkers=2', '--workerIdleMemoryLimit=1GB'];

async function run(runner, cases, settings) {
  const helpers = helpersFor(runner);
  const tests = caseFile(runner === 'jest' ? 'a.test.js' : 'a.test.mjs', helpers.preamble, cases);
  const config = runner === 'jest' ? 'transform: {},' : '';
  const { output, status } = await runTests(runner, { ...helpers.files, ...tests.files }, { config, ...settings });
  return { output, status, places: { ...helpers.places, ...tests.places } };
}

describe.each([
  ['Jest with the setup file', 'jest', {}],
  ['the Jest reporter alone, in a worker', 'jest', { setup: false, args: IN_WORKERS }],
  ['the Vitest plugin', 'vitest', {}],
])('with %s', (_, runner, settings) => {
  let output, status, places;
  const report = (title) => reportOf(output, `› ${title}`);
  beforeAll(async () => ({ output, status, places } = await run(runner, CASES, settings)));

  test('the run fails, and no foreign frame shows', () => {
    expect(status).toBe(1);
    expect(output).not.toMatch(FOREIGN_FRAME);
  });

  test.each(Object.keys(CASES).filter((title) => !/crash|steps/.test(title)))('one frame is left: %s', (title) => {
    expect(placesIn(report(title))).toEqual([places[title]]);
  });

  test('a crash keeps its origin', () => {
    expect(placesIn(report('a crash'))).toEqual([places.origin, places['a crash']]);
  });

  test('the outermost call shows with its arguments', () => {
    expect(report('expect')).toContain(`in expectValidUser({ name: 'b', age: -1 })`);
    expect(report('nested')).toContain('in nested(-2)');
    expect(report('a page object')).toContain(`in hasTitle('Cart')`);
    // Jest replaces an error of node:assert with its text before a reporter sees it.
    expect(report('assert').includes('in helper(2)')).toBe(settings.setup !== false);
  });

  test('a secret does not show', () => {
    expect(report('secret')).toContain('in logIn(…)');
    expect(output).not.toContain('hunter2');
  });

  test('actual and expected give a diff', () => expect(report('the class')).toMatch(/- +"?id"?: 2,\n *\+ +"?id"?: 1,/));

  test('the labels of steps show once', () => {
    expect(report('steps').match(/in checkout › row 3/g)).toHaveLength(1);
    expect(report('steps around assert').match(/in checkout › row 4/g)).toHaveLength(1);
    expect(placesIn(report('steps'))[0]).toBe(places.steps);
  });
});

test.each(['jest', 'vitest'])(`trace: 'full' brings the hidden frames back in %s`, async (runner) => {
  const { output, status, places } = await run(runner, { nested: CASES.nested }, { options: `{ trace: 'full' }` });
  const own = placesIn(reportOf(output, 'nested')).filter((place) => /^(?:helpers|a\.test)\./.test(place));
  expect(status).toBe(1);
  expect(own).toEqual([expect.stringMatching(/^helpers/), expect.stringMatching(/^helpers/), places.nested]);
});
