// What a report says of a comparison, under the real runners.
import { beforeAll, describe, expect, test } from 'vitest';
import { cucumberProject } from '../support/run-cucumber.js';
import { RUNNERS, runTests } from '../support/runners.js';
import { CONFIG, expectSaid, fileOf, linesOf, SAID, SAID_BODIES } from './cases.js';

const PLAIN = {
  numbers: `expect(2).toBe(3)`,
  words: `expect('tea').toBe('jam')`,
  'one key': `expect({ a: 1, b: 1 }).toEqual({ a: 2, b: 1 })`,
  'another type': `expect(null).toEqual({ a: 2 })`,
  'one call': `expect(mock([1])).toHaveBeenCalledWith(2)`,
  'a negation': `expect({ a: [1] }).not.toEqual({ a: [1] })`,
  'calls that are all as far': `expect(mock(...list(9, (n) => [{ n }]))).toHaveBeenCalledWith({ n: 20 })`,
};

const OTHERS = {
  'a tester': `expect([new Money(1, 'a'), new Money(2, 'a')]).toEqual([new Money(1, 'b'), new Money(3, 'a')])`,
  'a later change': `const got = { a: [1] }; try { expect(got).toEqual({ a: [2] }); } finally { got.a = [2]; }`,
  'a secret': `expect({ user: { password: ['hunter', 'hunter'].join(2) } }).toEqual({ user: { password: 'x' } })`,
  'a getter': `expect({ a: [1], get b() { console.log('the getter ran'); } }).toMatchObject({ a: [2] })`,
};

const bodies = { ...SAID_BODIES, ...PLAIN, ...OTHERS };

describe.each(RUNNERS)('under %s', (runner) => {
  const run = (tests, settings) => runTests(runner, fileOf(tests), { config: CONFIG[runner], ...settings });
  let output, stock, failures;
  beforeAll(async () => {
    let project;
    [{ output, project }, { output: stock }] = await Promise.all([
      run(bodies, { options: `{ outputFile: 'out.json' }` }),
      run(bodies, { stock: true }),
    ]);
    ({ failures } = JSON.parse(project.read('out.json')));
  });
  const failureOf = (title) => failures.find(({ test }) => test.titles[0] === title);

  test.each(Object.keys(SAID))('%s is explained', (title) => expectSaid(output, title));

  test.each(Object.keys(PLAIN))('nothing is added for %s', (title) => {
    expect(linesOf(output, title).join('\n')).not.toMatch(/\d difference|differs|received .*, expected|near miss/);
  });

  test('a short diff stays, and a long one gives way', async () => {
    expect(linesOf(output, 'a typed array')).toEqual(expect.arrayContaining(['- 9,', '+ 2,']));
    expect(linesOf(output, 'a deep path').join('\n')).not.toContain('"cents"');
    expect(linesOf(output, 'a deep path')).toContain('1 difference (FAILSITE_TRACE=full shows the diff):');
    const full = await run({ deep: bodies['a deep path'] }, { env: { FAILSITE_TRACE: 'full' } });
    expect(linesOf(full.output, 'deep')).toEqual(expect.arrayContaining(['+ "cents": 0,', SAID['a deep path'][1]]));
  });

  test('what a custom tester ignores is not named', () => {
    expect(failureOf('a tester').differences).toMatchObject([{ kind: 'tester', path: '[1]' }]);
  });

  test('a value that has changed since is not explained', () => {
    expect(failureOf('a later change').differences).toEqual([]);
  });

  test('a secret is withheld from the list', () => {
    expect(linesOf(output, 'a secret').join('\n')).toMatch(/^user\.password .*\[withheld\]/m);
    expect(JSON.stringify(failureOf('a secret').differences)).not.toContain('hunter2');
  });

  test('a getter that the matcher did not need runs no more than under the stock reporter', async () => {
    const counted = {
      getter: `let runs = 0; globalThis.runs = () => runs; ${OTHERS['a getter'].replace("console.log('the getter ran')", 'runs++')}`,
      count: `throw new Error('runs: ' + runs())`,
    };
    const [ours, theirs] = await Promise.all([run(counted), run(counted, { stock: true })]);
    expect(linesOf(ours.output, 'getter')).toContain('a[0] received 1, expected 2');
    expect(/runs: \d+/.exec(ours.output)[0]).toBe(/runs: \d+/.exec(theirs.output)[0]);
  });

  test('the totals are those of the stock reporter', () => {
    const totals = (text) => /^ *Tests:? .*/m.exec(text)[0];
    expect(totals(output)).toBe(totals(stock));
  });

  test("the JSON file has the differences beside the runner's own text", () => {
    const { message, diff, differences, differenceCount } = failureOf('a deep path');
    expect(message + diff).toContain('"cents": 0');
    expect(differences).toEqual([
      {
        kind: 'changed',
        path: 'lines[23].price.cents',
        received: '0',
        expected: '123',
        note: null,
        line: null,
        column: null,
        argument: null,
        candidate: null,
      },
    ]);
    expect([differenceCount, failureOf('many differences').differenceCount]).toEqual([1, 40]);
  });

  test('compact output, annotations and the ending have them', async () => {
    const { output: text } = await run(
      { deep: bodies['a deep path'] },
      { options: '{ compact: true }', env: { GITHUB_ACTIONS: 'true' } },
    );
    expect(/^::error .*/m.exec(text)[0]).toContain('lines[23].price.cents  received 0, expected 123');
    expect(text).toMatch(/^ +lines\[23\]\.price\.cents {2}received 0, expected 123$/m);
    expect(output).toMatch(/^ +1 test .* a deep path: lines\[23\]\.price\.cents received 0/m);
  });

  describe('transform', () => {
    const customer = {
      card: `expect({ lines: lines(), card: ['CUST', 4471].join('-') }).toEqual({ lines: lines(), card: 'none' })`,
    };
    const withTransform = async (source) => {
      const result = await run(customer, {
        options: `{ outputFile: 'out.json', values: false, transform: ${source} }`,
      });
      return result.output + result.project.read('out.json');
    };

    test('that knows nothing of differences does not start to leak', async () => {
      const text = await withTransform(`({ message, diff }) => {
        const hide = (text) => text?.replace(/CUST-\\d+/g, 'CUST-x');
        return { message: hide(message), diff: hide(diff) };
      }`);
      expect(text).toContain('CUST-x');
      expect(text).not.toContain('CUST-4471');
    });

    test('may rewrite them', async () => {
      const text = await withTransform(`({ differences }) =>
        ({ differences: differences?.map((each) => ({ ...each, received: 'a card' })) })`);
      expect(text).toContain('"received": "a card"');
    });
  });

  test('a million items and a string of 50 MB are explained', async () => {
    const { output: text } = await run({
      items: `const items = (odd) => list(1e6, (n) => (n === odd ? -1 : n));
        throw new CleanAssertionError('items', { actual: { of: items(765432) }, expected: { of: items() } })`,
      text: `const [start, end] = ['a', 'b'].map((char) => char.repeat(25e6));
        throw new CleanAssertionError('text', { actual: [start + 'x' + end], expected: [start + 'y' + end] })`,
    });
    expect(linesOf(text, 'items')).toContain('of[765432] received -1, expected 765432');
    expect(linesOf(text, 'text')).toContain('[0], offset 25000000');
  });

  test("past the limit on depth, the runner's text prints alone", async () => {
    const { output: text } = await run(
      {
        deep: `const nest = (leaf) => list(600, Number).reduce((inner) => [inner], leaf); expect(nest(1)).toEqual(nest(2))`,
      },
      { options: '{ maxMessageLines: 500 }' },
    );
    expect(linesOf(text, 'deep').join('\n')).not.toContain('[0]');
    expect(linesOf(text, 'deep')[0]).toMatch(/toEqual|to deeply equal/);
  });
});

test("each of Vitest's soft assertions is explained", async () => {
  const soft = `expect.soft({ a: [1] }).toEqual({ a: [2] });\nexpect.soft({ b: [3] }).toMatchObject({ b: [4] })`;
  const { output } = await runTests('vitest', fileOf({ soft }));
  expect(linesOf(output, 'soft')).toEqual(
    expect.arrayContaining(['a[0] received 1, expected 2', 'b[0] received 3, expected 4']),
  );
});

test.each([
  ['node:assert', `require('node:assert').deepStrictEqual`],
  ['chai', `require('chai').assert.deepEqual`],
  ["Jest's expect", `((got, wanted) => require('expect').expect(got).toEqual(wanted))`],
])('a Cucumber step that fails in %s is explained', async (_, check) => {
  const { output } = await cucumberProject({
    'features/a.feature': 'Feature: Orders\n  Scenario: Pricing\n    Then it is priced\n',
    'features/steps.cjs': `require('@cucumber/cucumber').Then('it is priced', function () {
      ${check}({ lines: [{ cents: 0 }] }, { lines: [{ cents: 5 }] });
    });`,
  }).cucumber();
  expect(output).toContain('lines[0].cents  received 0, expected 5');
});
