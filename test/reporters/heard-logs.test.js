// Mocha and node:test keep no logs, so the probe listens to `console`, which Node allows from version 22.
import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { faultsOf } from '../support/rerun.js';
import { reportOf } from '../support/runners.js';
import { install } from './install.js';
import { MOCHA } from './versions.js';

// Like Express, it logs from an immediate, which runs after the test has ended.
const APP = `const routes = {
  user: () => [].at(0).name,
  old: () => { throw new Error('gone for good'); },
  own: () => { throw new Error('no password=hunter2'); },
  shy: () => { throw Object.assign(new Error('kept back'), { [require('node:util').inspect.custom]: () => 'shy' }); },
};
exports.get = async (name) => {
  try { return routes[name]?.() ?? 404; } catch (error) { setImmediate(console.error, 'failed:', error); return 500; }
};`;

const fileFor = (runner, tests) =>
  [
    runner === 'mocha' ? '' : `const { it } = require('node:test');`,
    `const assert = require('node:assert/strict'); const { get } = require('../app.js');`,
    ...tests.map(
      ([title, route, status]) => `it('${title}', async () => assert.equal(await get('${route}'), ${status}));`,
    ),
  ].join('\n');

const filesFor = (runner) => ({
  'app.js': APP,
  'tmp/.keep': '',
  'test/a.test.js': fileFor(runner, [
    ['gets one', 'user', 200],
    ['logs nothing', 'none', 200],
    ['gets two', 'user', 201],
    ['is gone', 'old', 410],
    ['is moved', 'old', 301],
    ['has a namesake', 'own', 500],
    ['has a namesake', 'none', 202],
    ['is shy', 'shy', 200],
  ]),
  'test/b.test.js': fileFor(runner, [
    ['gets three', 'user', 204],
    ['has its own', 'own', 200],
    ['expects the crash', 'old', 500],
  ]),
});

const MOCHA_LINE = 'npx mocha --reporter failsite/mocha';
const NODE_LINE = 'node --test --test-reporter failsite/node-test';

describe.each([
  ['mocha', 22, `${MOCHA_LINE} --retries=1`],
  ['mocha', 24, `${MOCHA_LINE} --parallel --jobs=2`],
  ['node-test', 22, NODE_LINE],
  ['node-test', 26, `${NODE_LINE} --test-isolation=none`],
])('under %s on Node %i: %s', (runner, node, command) => {
  let project, output;
  const ownReportOf = (title) => reportOf(output, `› ${title}`);
  beforeAll(async () => {
    project = await install({
      node,
      files: filesFor(runner),
      packages: runner === 'mocha' ? { mocha: MOCHA[12] } : {},
    });
    ({ output } = await project.shell(command, { TMPDIR: `${project.root}/tmp` }));
  });
  afterAll(() => project?.remove());

  test('tests that fail after one logged error are one entry', () => {
    expect(faultsOf(output)[0]).toMatch(/^3 tests +app\.js:2:23 +during each: TypeError/);
    expect(ownReportOf('gets one (and 2 more tests)')).toContain('user: () => [].at(0).name,');
  });

  test('an error that a passing test logs too groups nothing', () => {
    expect(output).not.toContain('during each: Error');
    for (const title of ['is gone', 'is moved'])
      expect(ownReportOf(title)).toContain('Logged during the test: Error: gone for good');
  });

  test("no test gets another's log", () => {
    for (const title of ['logs nothing', 'has a namesake']) expect(ownReportOf(title)).not.toContain('Logged');
  });

  test('a secret is withheld, and so is the message of an error that prints itself', () => {
    expect(ownReportOf('has its own')).toContain('Logged during the test: Error: no password=[withheld]');
    expect(output).not.toContain('Error: kept back');
  });

  test('no temporary file is left', () => {
    expect(fs.readdirSync(`${project.root}/tmp`).filter((name) => name.startsWith('failsite'))).toEqual([]);
  });
});
