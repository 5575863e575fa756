// No test here opens a page. test/compat has one that does.
import fs from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectFor } from '../support/other-runners.js';
import { commandsOf, faultsOf } from '../support/rerun.js';
import { FOREIGN_FRAME, placesIn, reportOf } from '../support/runners.js';

const FILES = {
  'playwright.config.js': `module.exports = { workers: 1, projects: [{ name: 'wide' }, { name: 'narrow', grep: /totals/ }] };`,
  'cart-page.js': `const { expect } = require('@playwright/test');
exports.expectTotal = async (cents) => {
  await expect.poll(() => 250, { timeout: 50 }).toBe(cents);
};`,
  'a.spec.js': `const { expect, test } = require('@playwright/test');
const { expectTotal } = require('./cart-page.js');
test('totals', async () => {
  await test.step('checks', async () => {
    await expectTotal(300);
  });
});
test('hangs', async () => {
  test.setTimeout(500);
  await test.step('waits', () => new Promise(() => {}));
});
for (const count of [1, 2]) test('row ' + count, { tag: '@rows' }, () => expect(count).toBe(1));
test.describe('retried', () => {
  test.describe.configure({ retries: 1 });
  test('is flaky', () => expect(test.info().retry).toBe(1));
  test('fails', async () => {
    await test.info().attach('log', { body: 'no ' + 'stock', contentType: 'text/plain' });
    await test.info().attach('trace', { path: __filename, contentType: 'application/zip' });
    throw new Error('no', { cause: new Error('why') });
  });
});
test.fail('should fail', () => {});`,
};
const totalsOf = (output) => output.match(/^ {2}\d+ (?:passed|failed|flaky|skipped)|^ {4}\[\w+\] › .*?(?= ─|$)/gm);

describe('a run', () => {
  let project, output, status, stock;
  beforeAll(async () => {
    project = projectFor('playwright', FILES);
    stock = await project.test({ reporter: '' });
    ({ output, status } = await project.test());
  });

  test("marks the spec's line, and lists the page object's", () => {
    const report = reportOf(output, '[wide] a.spec.js › totals');
    expect(placesIn(report).slice(0, 2)).toEqual(['cart-page.js:3:49', 'a.spec.js:5:11']);
    expect(report).toMatch(/> 5 \| +await expectTotal\(300\);/);
    expect(report).toContain('Timeout 50ms exceeded while waiting on the predicate');
    expect(report).toContain('In the step: checks');
    expect(output).not.toMatch(FOREIGN_FRAME);
  });

  test('has one entry for a fault that projects share', () => {
    expect(faultsOf(output)[0]).toMatch(/^2 tests +cart-page\.js:3:49 /);
  });

  test('shows a timeout at the step that was open', () => {
    expect(placesIn(reportOf(output, '› hangs'))).toEqual(['a.spec.js:10:3']);
  });

  test('tells of retries, flaky tests, attachments and causes', () => {
    const report = reportOf(output, '› fails');
    for (const text of ['All 2 attempts failed in this way.', 'no stock', 'Caused by: Error: why'])
      expect(report).toContain(text);
    expect(report.match(/trace(?: \(attempt 2\))?: npx playwright show-trace test-results\/\S+/g)).toHaveLength(2);
    expect(output).toMatch(/^WARN .*› is flaky\n[^]*?Flaky: attempt 1 failed, and attempt 2 passed\./m);
    expect(reportOf(output, '› should fail')).toContain('Expected to fail, but passed.');
  });

  test("keeps Playwright's progress, totals and exit code", () => {
    expect(output).toMatch(/✓ +\d+ \[wide\] › a\.spec\.js:12:\d+ › row 1/);
    expect([status, totalsOf(output)]).toEqual([1, totalsOf(stock.output)]);
  });

  test("a command picks one test of a loop's, in its project", async () => {
    const full = await project.test({ args: ['-g', 'row'], env: { FAILSITE_TRACE: 'full' } });
    const again = await project.shell(commandsOf(full.output)[0]);
    expect(again.output).toMatch(/^Running 1 test[^]*^FAIL \[wide\] a\.spec\.js › row 2$/m);
  });
});

test("Playwright's own notices stay as they are, and a flaky test that fails the run is a failure", async () => {
  const project = projectFor('playwright', FILES);
  const stopped = await project.test({ args: ['--max-failures=1'] });
  expect(stopped.output).toMatch(/^Testing stopped early after 1 maximum allowed failures\./m);
  expect(stopped.output.match(/^FAIL /gm)).toHaveLength(1);
  const { output, status } = await project.test({ args: ['-g', 'flaky', '--fail-on-flaky-tests'] });
  expect([status, output]).toEqual([1, expect.stringMatching(/^FAIL .*› is flaky$/m)]);
  expect(commandsOf(output)[0]).toContain('--fail-on-flaky-tests');
});

test('each error names its own step or fixture, and a global set-up is rerun with all', async () => {
  const project = projectFor('playwright', {
    'set-up.js': `module.exports = () => { if (process.env.BREAKS) throw new Error('no server'); return process.env.READS && require('fs').promises.readFile('nowhere'); };`,
    'playwright.config.js': `module.exports = { globalSetup: './set-up.js' };`,
    'a.spec.js': `const { expect, test: base } = require('@playwright/test');
const test = base.extend({ db: async ({}, use) => { await use(1); throw new Error('not closed'); } });
test('soft', async () => {
  for (const step of ['one', 'two']) await test.step(step, () => expect.soft(step).toBe(''));
});
test('uses', ({ db }) => {});
test('catches', async () => {
  await test.step('optional', () => Promise.reject(new Error('none'))).catch(() => {});
  throw new Error('later');
});`,
  });
  const { output } = await project.test();
  expect(output.match(/(?<=In the step: ).*/g)).toEqual(['one', 'two', expect.stringMatching(/^After Hooks › .*db/)]);
  expect((await project.test({ env: { READS: '1' } })).output).toMatch(/^FAIL .*\n\n.*ENOENT/m);
  const broken = await project.test({ env: { BREAKS: '1' } });
  expect(commandsOf(broken.output)).toEqual(['npx playwright test --reporter=failsite/playwright']);
});

test('merged shards get the same report', async () => {
  const project = projectFor('playwright', FILES);
  fs.mkdirSync(`${project.root}/blobs`);
  for (const shard of [1, 2]) {
    const env = { PLAYWRIGHT_BLOB_OUTPUT_FILE: `blobs/${shard}.zip` };
    await project.test({ reporter: 'blob', args: [`--shard=${shard}/2`, '-g', 'totals'], env });
  }
  const { output } = await project.run('playwright', ['merge-reports', '--reporter=failsite/playwright', 'blobs']);
  expect(placesIn(reportOf(output, '[wide] a.spec.js › totals')).slice(0, 2)).toEqual([
    'cart-page.js:3:49',
    'a.spec.js:5:11',
  ]);
  expect(faultsOf(output)).toEqual([expect.stringMatching(/^2 tests /)]);
});

test("the config's options give compact output, annotations and outputFile, also for a file that does not load", async () => {
  const project = projectFor('playwright', {
    'playwright.config.js': `module.exports = { reporter: [['failsite/playwright', { compact: true, outputFile: 'out.json' }]] };`,
    'a.spec.js': `\nnull.name;`,
  });
  const { output, status } = await project.run('playwright', ['test'], { env: { GITHUB_ACTIONS: 'true' } });
  expect([status, output]).toEqual([1, expect.stringMatching(/^FAIL a\.spec\.js:2:6\nTypeError/m)]);
  expect(output).toMatch(/^::error file=a\.spec\.js,line=2,col=6/m);
  expect(JSON.parse(project.read('out.json')).failures[0]).toMatchObject({ name: 'TypeError', site: { line: 2 } });
});

test('tests that fail after one logged error are one entry, unless a passing test logs it too', async () => {
  const project = projectFor('playwright', {
    'app.js': `exports.get = (reason) => (console.error(new Error(reason)), 500);`,
    'a.spec.js': `const { expect, test } = require('@playwright/test'); const { get } = require('./app.js');
      test('one', () => expect(get('no db')).toBe(200));
      test('two', () => expect(get('no db')).toBe(201));
      test('three', () => expect(get('gone')).toBe(410));
      test('four', () => expect(get('gone')).toBe(404));
      test('passes', () => expect(get('gone')).toBe(500));`,
  });
  const faults = faultsOf((await project.test()).output);
  expect(faults.map((row) => row.includes('during each'))).toEqual([true, false, false]);
  expect(faults[0]).toMatch(/^2 tests +app\.js:1:42 +during each: Error: no db/);
  expect((await project.test({ args: ['--quiet'] })).output).not.toContain('Error: no db');
});

test('--list lists the tests as ever', async () => {
  const project = projectFor('playwright', FILES);
  const [ours, stock] = await Promise.all([
    project.test({ args: ['--list'] }),
    project.test({ args: ['--list'], reporter: '' }),
  ]);
  expect([ours.status, ours.output]).toEqual([0, stock.output]);
});
