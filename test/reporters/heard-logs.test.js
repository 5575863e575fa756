// Mocha and node:test keep no logs, so the probe listens to what each test prints.
import fs from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectFor } from '../support/other-runners.js';
import { faultsOf } from '../support/rerun.js';
import { reportOf } from '../support/runners.js';

// Like Express, it logs from an immediate, which runs after the test has ended.
const APP = `const routes = {
  user: () => [].at(0).name,
  old: () => { throw new Error('gone for good'); },
  save: () => { throw new Error('the disk is full'); },
};
exports.get = async (name) => {
  try { return routes[name]?.() ?? 404; } catch (error) { setImmediate(console.error, 'failed:', error); return 500; }
};`;

const HEAD = `const assert = require('node:assert/strict'); const { get } = require('../app.js');`;
const fileFor = (runner, body) =>
  `${runner === 'mocha' ? '' : `const { afterEach, it } = require('node:test');`} ${HEAD}\n${body}`;
const testsOf = (rows) =>
  rows
    .map(([title, route, status]) => `it('${title}', async () => assert.equal(await get('${route}'), ${status}));`)
    .join('\n');

const filesFor = (runner) => ({
  'app.js': APP,
  'test/a.test.js': fileFor(
    runner,
    testsOf([
      ['gets one', 'user', 200],
      ['logs nothing', 'none', 200],
      ['gets two', 'user', 201],
      ['is gone', 'old', 410],
      ['is moved', 'old', 301],
      ['has a namesake', 'save', 500],
      ['has a namesake', 'none', 202],
    ]),
  ),
  'test/b.test.js': fileFor(
    runner,
    testsOf([
      ['gets three', 'user', 204],
      ['expects the crash', 'old', 500],
    ]),
  ),
});

describe.each([
  ['mocha', ['--retries=1'], 7],
  ['mocha', ['--parallel', '--jobs=2'], 7],
  ['node-test', [], 1],
])('under %s %j', (runner, args, exitCode) => {
  let output, status;
  beforeAll(async () => {
    ({ output, status } = await projectFor(runner, filesFor(runner)).test({ args }));
  });

  test('tests that fail after one logged error are one entry', () => {
    expect(faultsOf(output)[0]).toMatch(/^3 tests +app\.js:2:23 +during each: TypeError/);
    expect(reportOf(output, '› gets one (and 2 more tests)')).toContain('user: () => [].at(0).name,');
    expect(status).toBe(exitCode);
  });

  test('an error that a passing test logs too groups nothing', () => {
    expect(output).not.toContain('during each: Error');
    for (const title of ['› is gone', '› is moved'])
      expect(reportOf(output, title)).toContain('Logged during the test: Error: gone for good');
  });

  test("no test gets another's log", () => {
    for (const title of ['› logs nothing', '› has a namesake']) expect(reportOf(output, title)).not.toContain('Logged');
  });
});

describe.each(['mocha', 'node-test'])('under %s', (runner) => {
  const run = (body, settings) =>
    projectFor(runner, { 'app.js': APP, 'test/a.test.js': fileFor(runner, body) }).test(settings);

  test('a report repeats only what was printed', async () => {
    const { output } =
      await run(`const { Console } = require('node:console'); const { PassThrough } = require('node:stream');
      const secret = () => new Error('pin ' + 47 * 101);
      it('has its own console', () => { new Console(new PassThrough()).error(secret()); assert.fail('one'); });
      it('redacts', () => {
        const { write } = process.stderr;
        process.stderr.write = (text, ...rest) => write.call(process.stderr, text.replace(/pin \\d+/, 'pin …'), ...rest);
        console.error(secret());
        process.stderr.write = write;
        assert.fail('two');
      });`);
    expect(output).not.toContain('4747');
    expect(reportOf(output, '› redacts')).toContain('Logged during the test: Error: pin …');
  });

  test("a log that starts with the failure's own message is shown, and the same error is not", async () => {
    const { output } = await run(`it('wraps', () => {
        console.error(new Error('not saved: the disk is full'));
        throw new Error('not saved');
      });
      it('rethrows', () => { const error = new Error('no door'); console.error(error); throw error; });`);
    expect(reportOf(output, '› wraps')).toContain('Logged during the test: Error: not saved: the disk is full');
    expect(reportOf(output, '› rethrows')).not.toContain('Logged');
  });

  test('a test that fails in its `afterEach` has its logs', async () => {
    const body = `afterEach(() => assert.fail('unclean'));\nit('cleans', () => console.error(new Error('no db')));`;
    expect(reportOf((await run(body)).output, '› cleans')).toContain('Logged during the test: Error: no db');
  });
});

test('under Mocha, a test that fails late does not get the log of the one that is running', async () => {
  const { output } = await projectFor('mocha', {
    'app.js': APP,
    'test/a.test.js': fileFor(
      'mocha',
      `it('calls twice', (done) => { done(); globalThis.again = done; });
    it('logs', () => { console.error(new Error('no db')); again(); });`,
    ),
  }).test();
  expect(reportOf(output, '› calls twice')).toContain('done() called multiple times');
  expect(output).not.toContain('Logged');
});

test('under node:test, the logs of a test process leave no temporary file', async () => {
  const project = projectFor('node-test', { ...filesFor('node-test'), 'tmp/.keep': '' });
  const { output } = await project.test({ env: { TMPDIR: `${project.root}/tmp` } });
  expect(output).toContain('Logged during');
  expect(fs.readdirSync(`${project.root}/tmp`)).toEqual(['.keep']);
});
