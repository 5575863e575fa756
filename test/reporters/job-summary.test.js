import { describe, expect, test } from 'vitest';
import { projectFor } from '../support/other-runners.js';
import { cucumberProject } from '../support/run-cucumber.js';
import { RUNNERS, runTests } from '../support/runners.js';

const env = {
  GITHUB_ACTIONS: 'true',
  GITHUB_STEP_SUMMARY: 'summary.md',
  GITHUB_SERVER_URL: 'https://github.com',
  GITHUB_REPOSITORY: 'acme/shop',
  GITHUB_SHA: 'abc123',
};
const EARLIER = { 'summary.md': 'An earlier line\n' };
const failing = (count, message = "'no ' + n") =>
  `for (let n = 0; n < ${count}; n++) it('row ' + n, () => { throw new Error(${message}); });`;

async function underOther(runner, name, head) {
  const project = projectFor(runner, { ...EARLIER, [name]: head + failing(12) });
  await project.test({ env });
  return project;
}

test.each([
  ...RUNNERS.map((runner) => [
    runner,
    async () => (await runTests(runner, { ...EARLIER, 'test/a b.test.js': failing(12) }, { env })).project,
  ]),
  ['mocha', () => underOther('mocha', 'test/a b.test.js', '')],
  ['node-test', () => underOther('node-test', 'test/a b.test.js', "const { it } = require('node:test'); ")],
  ['playwright', () => underOther('playwright', 'test/a b.test.js', "const it = require('@playwright/test').test; ")],
])('under %s, the summary gains a row and a folded report for each fault, and the command', async (_, run) => {
  const summary = (await run()).read('summary.md');
  expect(summary).toMatch(/^An earlier line\n[^]*## failsite: 12 faults/);
  expect(summary.match(/^<tr><td>1 test<\/td>.*<code>Error: no \d+<\/code>/gm)).toHaveLength(12);
  expect(summary).toContain('<a href="https://github.com/acme/shop/blob/abc123/test/a%20b.test.js#L1">');
  expect(summary.match(/^<details><summary>.*\n\n```text\nFAIL /gm)).toHaveLength(12);
  expect(summary).toMatch(/^```sh\n(?:npx|node) .*\n```$/m);
});

test('under Cucumber, it links to the step', async () => {
  const project = cucumberProject({ 'features/a.feature': 'Feature: A\n  Scenario: one\n    Given nothing here\n' });
  await project.cucumber({ env });
  expect(project.read('summary.md')).toContain('/features/a.feature#L3">');
});

describe('the summary', () => {
  const summaryOf = async (source, settings) =>
    (await runTests('jest', { ...EARLIER, 'a.test.js': source }, { env, ...settings })).project.read('summary.md');

  test("keeps a test's name and message as text", async () => {
    const text = '</table><img src=x> **bold** @ada ```` [a](b)';
    const summary = await summaryOf(
      `test(${JSON.stringify(text)}, () => { throw new Error(${JSON.stringify(`${text}\n\n\`\`\`\`\n# big`)}); });`,
    );
    const outside = summary.replace(/^(`{5})text\n[^]*?^\1$/m, '').replace(/^(`{5})sh\n.*\n\1$/m, '');
    expect(outside).not.toMatch(/<img|# big/);
    expect(outside.replace(/<code>[^<\n]*<\/code>/g, '')).not.toMatch(/bold|@ada/);
  });

  test("stays within GitHub's limit, and says what it leaves to the log", async () => {
    const summary = await summaryOf(failing(300, "n + ('緑茶'.repeat(100) + '\\n').repeat(40)"));
    expect(Buffer.byteLength(summary)).toBeLessThan(1024 * 1024);
    expect(summary).toMatch(/The log has 100 more faults\.[^]*The log has \d+ more reports\.[^]*```sh/);
  });

  test.each([
    ['with annotations: false', failing(1), { options: '{ annotations: false }' }],
    ['for a run that passes', "test('passes', () => {});", { options: "{ outputFile: 'out.json' }" }],
  ])('is not written %s', async (_, source, settings) => {
    expect(await summaryOf(source, settings)).toBe(EARLIER['summary.md']);
  });
});
