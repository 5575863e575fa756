// A matcher after `resolves` or `rejects` fails when no frame of the test is running.
import { beforeAll, describe, expect, test } from 'vitest';
import { BABEL, BABEL_FILES, tsJest } from '../support/compilers.js';
import { cucumberProject } from '../support/run-cucumber.js';
import { reportOf, runTests } from '../support/runners.js';

const PRELUDE = `import { expectOrder } from './helpers';
import { expectListed, expectNamed } from './common.cjs';
const order = () => ({ id: 7, lines: [{ sku: 'tea', cents: 1 }, { sku: 'jam', cents: 2 }] });
const load = () => new Promise((resolve) => setTimeout(resolve, 1, order()));
const loadLines = () => load().then(({ lines }) => lines);
const refuse = () => Promise.reject(Object.assign(new Error('no'), { details: { field: 'zip' } }));
const query = () => { const result = load(); return { then: result.then.bind(result) }; };
const WANTED = { lines: [{ sku: 'tea' }, { cents: 3 }] };
`;
const HELPERS = `export async function expectOrder(promise, wanted) {
  await null;
  await expect(promise).resolves.toMatchObject(wanted);
}`;
const COMMON = `async function expectListed(promise, wanted) { await expect(promise).resolves.toMatchObject(wanted); }
module.exports = { expectListed };
module.exports.expectNamed = (promise, wanted) => expect(promise).resolves.toMatchObject(wanted);`;
const CENTS = 'lines[1].cents  received 2, expected 3';
const SAME = '[1]  equal, but not the same object';

/** Each test's function, and a line of its report. */
const CASES = {
  awaited: ['async () => { await expect(load()).resolves.toMatchObject(WANTED); }', CENTS],
  returned: ['() => { return expect(load()).resolves.toMatchObject(WANTED); }', CENTS],
  "an arrow's result": ["() => expect(loadLines()).resolves.toContain({ sku: 'jam', cents: 2 })", SAME],
  'on several lines': ['async () => {\nawait expect(load())\n  .resolves\n  .toMatchObject(WANTED);\n}', CENTS],
  'after another': [
    `async () => { await expect(load()).resolves.toMatchObject({ id: 7 });
      await expect(loadLines()).resolves.toContain({ sku: 'jam', cents: 2 }); }`,
    SAME,
  ],
  'beside another': [
    `async () => { await Promise.all([
      expect(loadLines()).resolves.toContain({ sku: 'jam', cents: 2 }),
      expect(load()).resolves.toMatchObject({ id: 7 }),
    ]); }`,
    SAME,
  ],
  'awaited later': [
    'async () => { const checked = expect(load()).resolves.toMatchObject(WANTED); await load(); await checked; }',
    CENTS,
  ],
  'in a helper': ['async () => { await expectOrder(load(), WANTED); }', CENTS],
  'in a CommonJS helper': ['async () => { await expectListed(load(), WANTED); }', CENTS],
  'returned through one': ['() => expectNamed(load(), WANTED)', CENTS],
  'with a comment': ['() => expect(load()).resolves // (why)\n  .toMatchObject(WANTED)', CENTS],
  'with a link after it': ['() => expect(load()).resolves.toMatchObject(WANTED).finally(() => {})', CENTS],
  'of a thenable': ['async () => { await expect(query()).resolves.toMatchObject(WANTED); }', CENTS],
  rejected: [
    "async () => { await expect(refuse()).rejects.toMatchObject({ details: { field: 'city' } }); }",
    "details.field  received 'zip', expected 'city'",
  ],
  'of a function': [
    "async () => { await expect(refuse).rejects.toMatchObject({ details: { field: 'town' } }); }",
    "details.field  received 'zip', expected 'town'",
  ],
  'the closest item': [
    "async () => { await expect(loadLines()).resolves.toContainEqual({ sku: 'jam', cents: 3 }); }",
    '[1].cents  received 2, expected 3',
  ],
  'a property': [
    "async () => { await expect(load()).resolves.toHaveProperty('lines', order().lines.with(1, { sku: 'jam', cents: 3 })); }",
    '[1].cents  received 2, expected 3',
  ],
};

const filesOf = (cases, extension = 'js') => ({
  [`helpers.${extension}`]: HELPERS,
  'common.cjs': COMMON,
  [`a.test.${extension}`]: PRELUDE + cases.map(([title, [fn]]) => `test("${title}", ${fn});`).join('\n'),
});

describe.each([
  ['jest', 'swc', 'js', ''],
  ['jest', 'Babel', 'js', BABEL, BABEL_FILES],
  ['jest', '`async` compiled away', 'ts', tsJest({ target: 'es2016', isolatedModules: true })],
  ['jest', 'jsdom', 'js', "testEnvironment: 'jsdom'"],
  ['vitest', 'forks', 'ts', ''],
])('under %s with %s', (runner, _, extension, config, more) => {
  let failures, output;
  beforeAll(async () => {
    const files = { ...filesOf(Object.entries(CASES), extension), ...more };
    const result = await runTests(runner, files, { config, options: "{ outputFile: 'out.json' }" });
    ({ output } = result);
    ({ failures } = JSON.parse(result.project.read('out.json')));
  });

  test.each(Object.entries(CASES))('%s', (title, [, line]) => {
    expect(reportOf(output, `› ${title}`)).toContain(line);
  });

  test('no values are shown or promised', () => {
    expect(failures.flatMap(({ values }) => Object.keys(values))).toEqual([]);
    expect(output).not.toContain('FAILSITE_VALUES');
  });
});

test("Jest's error is the same as without failsite, even if it is edited after a pause", async () => {
  const files = {
    'a.test.js': `import { waitFor } from '@testing-library/dom';
      const row = { n: [1] };
      test('turns the debugger on', () => expect(Promise.resolve(row)).resolves.toMatchObject({ n: [2] }));
      test('polls', () => waitFor(() => expect(Promise.resolve(row)).resolves.toMatchObject({ n: [3] }), { timeout: 100, interval: 5000 }));
      test('looks', async () => {
        const error = await expect(Promise.resolve(row)).resolves.toMatchObject({ n: [4] }).catch((error) => error);
        error.message = 'edited';
        const fields = [Reflect.ownKeys(error), Object.getOwnPropertyDescriptor(error, 'message'), new error.constructor().message];
        throw new Error(JSON.stringify([error.stack.split('\\n')[0], fields]));
      });`,
  };
  const run = async (stock) => {
    const settings = { stock, config: "testEnvironment: 'jsdom'", args: ['--json', '--outputFile=jest.json'] };
    const { project, output } = await runTests('jest', files, settings);
    const [{ assertionResults }] = JSON.parse(project.read('jest.json')).testResults;
    return { output, messages: assertionResults.map(({ failureMessages }) => failureMessages[0].split(/^ +at /m)[0]) };
  };
  const [ours, stock] = await Promise.all([run(false), run(true)]);
  expect(ours.messages).toEqual(stock.messages);
  expect(reportOf(ours.output, '› polls')).toContain('n[0]  received 1, expected 3');
});

test("the test's variables cannot be searched for secrets, so what Jest leaves out is withheld", async () => {
  const source = `const password = ['hun', 'ter2'].join('');
    const rows = Array.from({ length: 30 }, (_, id) => ({ id, kind: 'k' + id, note: 'sent ' + (id === 25 ? password : '') + 'x'.repeat(id === 25 ? 0 : 500) }));
    test('an item', () => expect(Promise.resolve(rows)).resolves.toContainEqual({ id: 25, kind: 'k25', note: 'sent' }));
    test('an owner', () => expect(Promise.resolve({ row: rows[25] })).resolves.toMatchObject({ row: { id: 25, sum: 1 } }));`;
  const { output } = await runTests('jest', { 'a.test.js': source });
  expect(reportOf(output, '› an item')).toContain("[25].note  received [withheld], expected 'sent'");
  expect(reportOf(output, '› an owner')).toContain('row.sum  is missing; expected 1');
  expect(output).not.toContain('hunter2');
});

test("a soft assertion of Vitest's is explained", async () => {
  const soft = 'async () => { await expect.soft(load()).resolves.toMatchObject(WANTED); }';
  const { output } = await runTests('vitest', filesOf([['soft', [soft]]]));
  expect(reportOf(output, '› soft')).toContain(CENTS);
});

test("so is a Cucumber step that uses Jest's expect", async () => {
  const { output } = await cucumberProject({
    'features/a.feature': 'Feature: Orders\n  Scenario: Pricing\n    Then it is priced\n',
    'features/steps.cjs': `const { expect } = require('expect');
      const { Then } = require('@cucumber/cucumber');
      Then('it is priced', async function () {
        await expect(Promise.resolve({ id: 7, lines: [{ cents: 0 }] })).resolves.toMatchObject({ lines: [{ cents: 5 }] });
      });`,
  }).cucumber();
  expect(output).toContain('lines[0].cents  received 0, expected 5');
});
