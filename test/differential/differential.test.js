// Never worse than the stock reporter: the same failing projects run under both, and are compared.
import { beforeAll, describe, expect, test } from 'vitest';
import { cucumberProject } from '../support/run-cucumber.js';
import { projectFor } from '../support/other-runners.js';
import { createProject } from '../support/project.js';
import { configFor } from '../support/runners.js';
import { missingFrom, stockFailures, totalsOf } from './compare.js';
import { FEATURE_FILES, plainFiles, TEST_FILES } from './projects.js';

const TIMES =
  /(?<=\b(?:time|timestamp)=")[^"]*|(?<=duration_ms )[\d.]+|(?<=\b(?:duration|startTime|endTime|startAt|pid)"?: ?)[\d.]+/g;
// Whether these frames of Node are beneath a callback depends on the timing of the run.
const QUEUES = /(?:\\n|\n) {4}at [\w.]+ \(node:internal\/(?:timers|process\/task_queues):\d+:\d+\)/g;
// Vitest's tests are called from a microtask, so this frame, of Vitest's own call of the test, is not in their stacks.
const CALLER = /(?<= at runWithTimeout \([^)]*\))(?:\\n {4}at [^\\"&]*node_modules\/@?vitest[^\\"&]*)+/g;

function underJest(setup, args) {
  const project = createProject(TEST_FILES);
  return {
    project,
    files: ['junit.xml', 'results.json'],
    run(stock, env) {
      const reporters = `reporters: [${stock ? "'default'" : `['failsite/jest', { setup: ${setup} }]`}, 'jest-junit']`;
      project.write(configFor('jest', { stock, config: reporters }));
      return project.run('jest', ['--json', '--outputFile=results.json', ...args], { env });
    },
  };
}

function underVitest(setup) {
  const project = createProject(TEST_FILES);
  return {
    project,
    files: ['junit.xml', 'results.json'],
    run(stock, env) {
      const reporters = `reporters: [${stock ? "'default'" : `['failsite/vitest', { setup: ${setup} }]`}, 'junit', 'json']`;
      const config = `${reporters}, outputFile: { junit: 'junit.xml', json: 'results.json' }`;
      project.write(configFor('vitest', { stock, config }));
      return project.run('vitest', ['run'], { env });
    },
  };
}

function underCucumber() {
  const project = cucumberProject(FEATURE_FILES);
  const others = ['--format', 'junit:junit.xml', '--format', 'json:results.json'];
  return {
    project,
    files: ['junit.xml', 'results.json'],
    run: (stock, env) => project.bare([...(stock ? [] : ['--format', 'failsite/cucumber']), ...others], env),
  };
}

function underOther(runner, head, others = {}) {
  const project = projectFor(runner, plainFiles(head));
  return {
    project,
    files: others.files ?? [],
    run: (stock, env) => project.test({ ...(stock && { reporter: '' }), args: others.args, env }),
  };
}

/** Playwright starts a new worker after each failure, so its runs take minutes. */
const THREE_RUNS_MS = 600_000;

const WITH_JUNIT = {
  files: ['junit.xml'],
  args: ['--test-reporter-destination=stdout', '--test-reporter=junit', '--test-reporter-destination=junit.xml'],
};

/** A reporter's file without its times, and with its test files in one order. */
function comparable(runner, name, text) {
  let same = text.replace(TIMES, '0').replace(QUEUES, '');
  // Vitest's default reporter adds this label to the name of a cause as it prints it, so the next one has it twice.
  if (runner === 'vitest') same = same.replace(CALLER, '').replace(/(?:Caused by: )+/g, 'Caused by: ');
  if (name.endsWith('.xml'))
    return same
      .split(/(?=<testsuite |<\/testsuites>)/)
      .map((part) => part.trim())
      .sort();
  const parsed = JSON.parse(same);
  parsed.testResults?.sort((a, b) => a.name.localeCompare(b.name));
  return parsed;
}

describe.each([
  ['jest', 'in band', () => underJest(true, ['--runInBand'])],
  ['jest', 'in workers', () => underJest(true, ['--maxWorkers=2', '--no-cache'])],
  ['jest', 'in workers, with setup: false', () => underJest(false, ['--maxWorkers=2', '--no-cache'])],
  ['vitest', 'by default', () => underVitest(true)],
  ['vitest', 'with setup: false', () => underVitest(false)],
  ['cucumber', 'as the formatter', underCucumber],
  ['mocha', 'in one process', () => underOther('mocha', '')],
  ['mocha', 'in parallel', () => underOther('mocha', '', { args: ['--parallel', '--jobs=2'] })],
  ['node-test', 'beside junit', () => underOther('node-test', "const { it } = require('node:test');", WITH_JUNIT)],
  ['playwright', 'by default', () => underOther('playwright', "const it = require('@playwright/test').test;")],
])('under %s, %s', (runner, _, prepare) => {
  // A large write to one stream may be interrupted by one to the other.
  const stream = runner === 'jest' || runner === 'vitest' ? 'stderr' : 'stdout';
  let root, stock, ours, full, failures;
  beforeAll(async () => {
    const { project, files, run } = prepare();
    const outcome = async (isStock, env) => ({
      ...(await run(isStock, env)),
      files: files.map((name) => comparable(runner, name, project.read(name))),
    });
    ({ root } = project);
    stock = await outcome(true);
    ours = await outcome(false);
    full = await outcome(false, { FAILSITE_TRACE: 'full' });
    failures = stockFailures(runner, stock[stream], root);
  }, THREE_RUNS_MS);

  test('the exit code and the totals are equal', () => {
    expect(stock.status).toBeGreaterThan(0);
    expect(totalsOf(stock.output).length).toBeGreaterThan(1);
    expect([ours.status, totalsOf(ours.output)]).toEqual([stock.status, totalsOf(stock.output)]);
  });

  test("other reporters' files are equal", () => {
    expect(ours.files).toEqual(stock.files);
  });

  test('every name, line and frame is in the report, or it says how to see them', () => {
    expect(failures.length).toBeGreaterThan(50);
    expect(ours.output).not.toMatch(/^failsite: /m);
    expect(missingFrom(ours[stream], failures, root, { mayCut: true })).toEqual([]);
  });

  test('a full trace has them all', () => {
    expect(missingFrom(full[stream], failures, root, { mayCut: false })).toEqual([]);
  });
});
