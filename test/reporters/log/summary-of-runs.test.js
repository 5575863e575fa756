import { describe, expect, test } from 'vitest';
import { createProject } from '../../support/project.js';
import { cucumberProject } from '../../support/run-cucumber.js';
import { runTests } from '../../support/runners.js';
import { cleanChunks, lines } from './clean.js';

const LOGS = `it('logs', () => console.error(Object.assign(new Error('only logged'), { code: 1 })));`;
const FAILS = lines(
  LOGS,
  `for (const n of [1, 2]) it('shares ' + n, () => { throw new TypeError('no price'); });`,
  `for (const n of [1, 2]) it('differs ' + n, () => { throw new Error('wrong\\nby ' + n); });`,
  `it('has no frames', () => { throw 'plain'; });`,
);
const COLOR = { NO_COLOR: undefined, FORCE_COLOR: '1' };
const COMPACT = '{ compact: true }';

async function inProject(files, run) {
  const project = createProject(files);
  return { ...(await run(project)), project };
}

const nodeTest = (reporter) => (source) =>
  inProject({ 'a.test.js': `const { it } = require('node:test'); ${source}` }, (project) =>
    project.node(['--test', `--test-reporter=${reporter}`]),
  );
const under = (runner, settings) => (source) => runTests(runner, { 'a.test.js': source }, settings);

const RUNS = {
  Jest: under('jest', { stock: true }),
  'Jest in colour, with --verbose': under('jest', { stock: true, args: ['--verbose'], env: COLOR }),
  'Jest with --noStackTrace': under('jest', { stock: true, args: ['--noStackTrace'] }),
  Vitest: under('vitest', { stock: true }),
  'Vitest in colour': under('vitest', { stock: true, env: COLOR }),
  'failsite under Jest': under('jest'),
  'failsite under Jest, compact': under('jest', { options: COMPACT }),
  'failsite under Vitest, in colour': under('vitest', { env: COLOR }),
  'failsite under Vitest, compact': under('vitest', { options: COMPACT }),
  Mocha: (source) => inProject({ 'a.test.js': source }, (project) => project.run('mocha', ['a.test.js'])),
  'node --test': nodeTest('spec'),
  'node --test as TAP': nodeTest('tap'),
};

// The streams are joined whole, since the order in which their pieces arrive varies.
const logOf = ({ stdout, stderr }) => stdout + stderr;
const summaryOf = (run, log = logOf(run)) => cleanChunks([log], '--summary', '--root', run.project.root).summary;

describe.each(Object.entries(RUNS))('the summary of %s', (name, runWith) => {
  test('counts the failed tests apart from logged errors, alone and among the runs of other sources', async () => {
    const run = await runWith(FAILS);
    const log = logOf(run);
    const [verdict, heading, ...rows] = summaryOf(run, log);
    expect([verdict, heading]).toEqual(['The test run failed. 5 tests failed.', '5 errors, 4 distinct']);
    expect(rows.slice(0, 4)).toEqual([
      expect.stringMatching(/^ {2}2 {2}(?:a\.test\.js:2:\d+ {2})?TypeError.*: no price$/),
      expect.stringMatching(/wrong(?: {2}· {2}by 1)?$/),
      expect.stringMatching(/by 2$/),
      expect.stringContaining('plain'),
    ]);
    if (!/compact|TAP/.test(name)) {
      expect(rows.slice(4)).toEqual([
        '1 logged error, 1 distinct',
        expect.stringMatching(/:1:\d+ {2}Error: only logged$/),
      ]);
    }

    const mixed = (log + log).split('\n').flatMap((line) => [`@shop/web:test: ${line}`, `api-1  | ${line}`]);
    expect(summaryOf(run, lines(...mixed)).slice(0, 2)).toEqual([
      '4 test runs: 4 failed. 20 tests failed.',
      '20 errors, 4 distinct',
    ]);
  });
});

test.each(['Jest', 'Vitest', 'Mocha', 'node --test'])('a run of %s that only logs an error passed', async (name) => {
  expect(summaryOf(await RUNS[name](LOGS))).toEqual([
    'The test run passed.',
    '1 logged error, 1 distinct',
    expect.stringMatching(/^ {2}1 {2}a\.test\.js:1:\d+ {2}Error: only logged$/),
  ]);
});

test.each(['Jest', 'Vitest', 'failsite under Jest'])('a file that cannot load fails a run of %s', async (name) => {
  expect(summaryOf(await RUNS[name](`throw new TypeError('cannot load');`))).toEqual([
    'The test run failed.',
    '1 error outside tests, 1 distinct',
    '  1  a.test.js:1:7  TypeError: cannot load',
  ]);
});

test("Vitest's unhandled error fails a run whose tests passed", async () => {
  const source = `it('a', () => { Promise.reject(new Error('stray')); return new Promise((go) => setTimeout(go, 9)); });`;
  expect(summaryOf(await RUNS.Vitest(source))).toEqual([
    'The test run failed.',
    '1 error outside tests, 1 distinct',
    '  1  a.test.js:1:32  Error: stray',
  ]);
});

test("Jest's summary of all failing tests is counted once, with or without what came before it", async () => {
  const config = `reporters: [['default', { summaryThreshold: 0 }]]`;
  const run = await runTests('jest', { 'a.test.js': FAILS }, { stock: true, config });
  const log = logOf(run);
  expect(log.match(/● shares 1/g)).toHaveLength(2);
  for (const text of [log, log.slice(log.indexOf('Summary of all failing tests'))]) {
    expect(summaryOf(run, text).slice(0, 2)).toEqual(['The test run failed. 5 tests failed.', '5 errors, 4 distinct']);
  }
});

describe('the summary of Cucumber', () => {
  const steps = ['a crash', 'a crash', 'a string', 'nothing', 'a log'];
  const project = cucumberProject({
    'features/a.feature': lines('Feature: f', ...steps.map((step, n) => `Scenario: s${n}\nGiven ${step}`)),
    'features/steps.js': lines(
      `const { Given } = require('@cucumber/cucumber');`,
      `Given('a crash', () => { throw new TypeError('no price'); });`,
      `Given('a string', () => { throw 'plain'; });`,
      `Given('a log', () => console.error(new Error('only logged')));`,
    ),
  });

  test.each([
    ['its own formatter', () => project.bare([])],
    ["failsite's", () => project.cucumber()],
    ["failsite's, compact", () => project.cucumber({ options: { compact: true } })],
  ])('counts the scenarios that did not pass, with %s', async (_, run) => {
    expect(summaryOf({ ...(await run()), project })).toEqual([
      'The test run failed. 4 tests failed.',
      '4 errors, 3 distinct',
      '  2  features/steps.js:2:32  TypeError: no price',
      expect.stringMatching(/ {2}Error: plain$/),
      expect.stringContaining('Undefined'),
      '1 logged error, 1 distinct',
      '  1  features/steps.js:4:36  Error: only logged',
    ]);
  });
});
