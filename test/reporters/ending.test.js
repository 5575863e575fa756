// The list of faults, the commands and the totals fit one screen.
import { describe, expect, test } from 'vitest';
import { displayWidth } from '../../src/base/width.js';
import { cucumberProject } from '../support/run-cucumber.js';
import { commandsOf, faultsOf, rerun } from '../support/rerun.js';
import { RUNNERS, runTests as runWith } from '../support/runners.js';

// How many failures get values depends on the machine, and a row says so if some do not.
const runTests = (runner, files, settings) => runWith(runner, files, { options: '{ values: false }', ...settings });

const LONG = 'the checkout total of a returning customer who pays for 緑茶 with a voucher that has run out';

/** `count` files in `folder`, each with a test that passes and `each` that fail with values of their own. */
const filesOf = (folder, count, each) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, file) => [
      `${folder}/the-checkout-part-${file}.test.js`,
      `test('passes', () => {});\nfor (let n = 1; n <= ${each}; n++) test('${LONG} ' + n, () => { expect(n).toBe(0); });`,
    ]),
  );

/** The rows of a terminal from the list on, with the prompt's. */
const rowsOf = (output, width) =>
  output
    .slice(output.indexOf('\nFailures\n') + 1)
    .split('\n')
    .reduce((sum, line) => sum + Math.max(Math.ceil(displayWidth(line) / width), 1), 0);

const failed = (count) => new RegExp(`Tests:? +${count} failed`);

describe.each(RUNNERS)('under %s', (runner) => {
  test.each([
    ['a few', 1, 2, / -t '\^the checkout .* 1\$'$/, 1],
    ['several', 1, 5, / -t '\^the checkout .* out \(1\$\|2\$\|3\$\|4\$\|5\$\)'$/, 5],
    ['many in two files', 2, 60, / test\/unit\/the-checkout-part-\d\.test\.js test\/unit\/\S+\.js$/, 120],
    ['2,000', 20, 100, /^npx (?:jest|vitest run) test\/unit\/$/, 2000],
  ])(
    '%s fit 80 columns and 24 rows, and the first command runs what it stands for',
    async (_, files, each, command, reruns) => {
      const { output, project } = await runTests(runner, {
        ...filesOf('test/unit', files, each),
        ...filesOf('e2e', 1, 0),
      });
      expect(rowsOf(output, 80)).toBeLessThanOrEqual(24);
      const faults = faultsOf(output);
      expect(faults.filter((line) => displayWidth(line) > 78)).toEqual([]);
      expect(faults[0]).toMatch(
        /^1 test {2}test\/unit\/the-checkout-part-\d+\.test\.js:2:\d+ {2}(?:received|expected) 1\b.*0$/,
      );
      const left = Number(/^… (\d+) more faults/.exec(faults.at(-1))?.[1] ?? 0);
      expect(faults.length - Math.sign(left) + left).toBe(files * each);
      expect(commandsOf(output)[0]).toMatch(command);
      expect((await rerun(output, project.root)).output).toMatch(failed(reruns));
    },
    120_000,
  );

  test("there is room for the runner's summary of snapshots", async () => {
    const names = Array.from({ length: 30 }, (_, n) => n);
    const header =
      runner === 'jest' ? '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing' : '// Vitest Snapshot v1';
    const files = {
      'a.test.js': `test.each([${names}])('row %i', (n) => { expect(n).toMatchSnapshot(); });`,
      '__snapshots__/a.test.js.snap': [
        header,
        ...[...names, 'gone'].map((n) => `exports[\`row ${n} 1\`] = \`-1\`;`),
      ].join('\n\n'),
    };
    const { output } = await runTests(runner, files);
    expect(output).toContain('obsolete');
    expect(rowsOf(output, 80)).toBeLessThanOrEqual(24);
  });

  test('COLUMNS sets the width, and a path is never cut', async () => {
    const files = filesOf('test/unit', 1, 2);
    const [wide, narrow] = await Promise.all(
      ['200', '30'].map((COLUMNS) => runTests(runner, files, { env: { COLUMNS } })),
    );
    expect(faultsOf(wide.output)[0]).toContain(`${LONG} 1`);
    expect(faultsOf(narrow.output)[0]).toMatch(/^1 test {2}test\/unit\/the-checkout-part-0\.test\.js:2:\d+$/);
  });

  test('the fault that broke most tests is first, and failures all over get the bare command', async () => {
    const crash =
      "const boom = () => { throw new Error('boom'); };\ntest('a', () => boom());\ntest('b', () => boom());";
    const { output } = await runTests(runner, {
      ...filesOf('test', 8, 1),
      ...filesOf('src', 8, 1),
      'z.test.js': crash,
    });
    expect(faultsOf(output)[0]).toMatch(/^2 tests +z\.test\.js:1:28 +Error: boom$/);
    expect(commandsOf(output)).toEqual([runner === 'jest' ? 'npx jest' : 'npx vitest run']);
  });
});

test('under Cucumber, a step that nobody wrote is one fault', async () => {
  const scenario = (name) => `  Scenario: ${name}\n    Given nothing here\n`;
  const { stdout } = await cucumberProject({
    'features/a.feature': `Feature: A\n${scenario('one')}${scenario('two')}`,
  }).cucumber();
  expect(faultsOf(stdout)).toEqual([expect.stringMatching(/^2 tests {2}features\/a\.feature:3 /)]);
});

test('under Cucumber, many scenarios get their files', async () => {
  const rows = Array.from({ length: 150 }, (_, n) => `      | ${n} |`).join('\n');
  const project = cucumberProject({
    'features/a.feature': `Feature: A\n  Scenario Outline: pays <n>\n    Given it fails with <n>\n    Examples:\n      | n |\n${rows}\n`,
    'features/b.feature': 'Feature: B\n  Scenario: passes\n    Given it passes\n',
    'features/steps.js': `const { Given } = require('@cucumber/cucumber');
      Given('it fails with {int}', (n) => { throw new Error('no ' + n); });
      Given('it passes', () => {});`,
  });
  const { stdout } = await project.cucumber();
  expect(rowsOf(stdout, 80)).toBeLessThanOrEqual(24);
  expect(stdout).toContain(
    '149 more failures at this line:\n    A › pays 1 (example at line 7: n=1)\n      Error: no 1\n',
  );
  expect((await rerun(stdout, project.root)).stdout).toMatch(/^150 scenarios \(150 failed\)/m);
});
