// Each fault is reported once, in every output.
import { beforeAll, describe, expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { faultsOf } from '../support/rerun.js';
import { configFor, markedLine, placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';

const CART = `export function total(cart) {
  const { lines } = cart;
  return lines.length;
}
export function pay(code) {
  throw new Error('declined: ' + code, { cause: new Error('by the bank') });
}
export const totalOf = (cart) => total(cart);
`;
const FILES = {
  'cart.js': CART,
  'a.test.js': `import { pay, total, totalOf } from './cart.js';
test('lone', () => { expect([].length > 0).toBe(true); });
test('pays one', () => { pay(1); });
test('pays two', () => { pay(2); });
test('empty', () => { total({}); });
test('indirect', () => { totalOf({}); });
test('pays one again', () => { pay(1); });
for (const [name, n] of [['x', 1], ['y', 2], ['z', 2], ['w', 3]]) test('row ' + name, () => { expect(n).toBe(0); });
test('bare', () => { throw new AggregateError([1, 2].map((n) => new RangeError('no ' + n))); });
test('wrapped', () => { throw new Error('', { cause: new RangeError('inner') }); });
`,
  'b.test.js': `import { total } from './cart.js';
test('other', () => { total({}); });
test('another', () => { total({}); });
`,
};
const CRASH = "TypeError: Cannot read properties of undefined (reading 'length')";
// The larger file runs first.
const inOrder = (runner) => (runner === 'jest' ? ['-i', '--no-cache'] : ['--no-file-parallelism', '--no-cache']);

describe.each(RUNNERS)('under %s', (runner) => {
  const run = (settings) => runTests(runner, FILES, { args: inOrder(runner), ...settings });
  let output, project;
  beforeAll(async () => {
    ({ output, project } = await run({ options: "{ outputFile: 'out.json' }" }));
  });

  test('a crash prints once, with the code around its origin, and each other test takes a line', () => {
    expect(reportOf(output, '› empty')).toBe(`  ${CRASH}

  > 5 | test('empty', () => { total({}); });
      |                       ^

  at total (cart.js:3:16)
    1 | export function total(cart) {
    2 |   const { lines } = cart;
    3 |   return lines.length;
      |                ^
    4 | }
  at a.test.js:5:23

  The same error fails 1 more test:
    a.test.js:6:26  indirect`);
  });

  test('the first test of another file keeps its header, headline, caret and origin', () => {
    expect(reportOf(output, '› other')).toBe(`  ${CRASH}

  > 2 | test('other', () => { total({}); });
      |                       ^

  at total (cart.js:3:16)
  at b.test.js:2:23

  The same error fails 1 more test:
    b.test.js:3:25  another`);
  });

  test('a deliberate throw is grouped by its message, and its origin is drawn once', () => {
    expect(reportOf(output, '› pays one')).toMatch(
      /declined: 1\n[^]*by the bank[^]*a\.test\.js:7:32 {2}pays one again$/,
    );
    expect(reportOf(output, '› pays two')).toMatch(/declined: 2\n[^]*at pay \(cart\.js:6:9\)\n {5}throw new Error/);
  });

  test('failures of one line share its excerpt, and keep their names and values', () => {
    const report = reportOf(output, '› row x');
    const values = (n) =>
      runner === 'jest'
        ? `Expected: 0\n      Received: ${n}`
        : `AssertionError: expected ${n} to be +0 // Object.is equality\n      - 0\n      + ${n}`;
    expect(report.slice(report.indexOf('  3 more'))).toBe(
      `  3 more failures at this line:\n    row y\n      ${values(2)}\n    row z (the same message)\n    row w\n      ${values(3)}`,
    );
    expect(output.match(/> 8 \|/g)).toHaveLength(1);
  });

  test('an error with no message takes its headline from its first member or its cause', () => {
    expect(reportOf(output, '› bare')).toMatch(/^ {2}AggregateError from RangeError: no 1\n/);
    expect(reportOf(output, '› bare')).toContain('[2] RangeError: no 2');
    expect(reportOf(output, '› wrapped')).toMatch(/^ {2}Error from RangeError: inner\n/);
  });

  test.runIf(runner === 'vitest')(
    'a diff of true and false goes, as do the lines for the tests of a failed file',
    () => {
      expect(reportOf(output, '› lone')).toMatch(/^ {2}AssertionError: expected false to be true.*\n\n +1 \|/);
      expect(output).toMatch(/❯ b\.test\.js \(2 tests \| 2 failed\)/);
      expect(output).not.toContain('×');
    },
  );

  test('the JSON file keeps an entry with its own site for each test, and numbers the faults', () => {
    const { version, failures } = JSON.parse(project.read('out.json'));
    expect([version, failures.length]).toEqual([1, 14]);
    const first = failures.filter(({ fault }) => fault === 0).map(({ site }) => `${site.file}:${site.line}`);
    expect(first).toEqual(['a.test.js:5', 'a.test.js:6', 'b.test.js:2', 'b.test.js:3']);
  });

  test('a full trace gives each test its own report', async () => {
    const full = (await run({ env: { FAILSITE_TRACE: 'full' } })).output;
    expect(placesIn(reportOf(full, '› indirect')).slice(0, 2)).toEqual(['cart.js:3:16', 'cart.js:8:34']);
    expect(markedLine(reportOf(full, '› row w'))).toContain('expect(n).toBe(0)');
    expect(faultsOf(full)).toHaveLength(9);
    if (runner === 'vitest') expect(full).toMatch(/× lone[^]*- true\n +\+ false/);
  });

  test('annotations are one for each fault, in the order of the list', async () => {
    const annotated = (await run({ env: { GITHUB_ACTIONS: 'true' } })).output;
    const titles = [...annotated.matchAll(/^::error .*?title=a\.test\.js › (.*?)::/gm)].map(([, title]) => title);
    expect(titles).toEqual([
      'empty (and 3 more)',
      'pays one (and 1 more)',
      'row y (and 1 more)',
      'lone',
      'pays two',
      'row x',
      'row w',
      'bare',
      'wrapped',
    ]);
    expect(annotated).toMatch(/^::error .*%0A {2}b\.test\.js:3:25 +another$/m);
  });

  test('compact output groups in the same way', async () => {
    const compact = (await run({ options: '{ compact: true }' })).output;
    expect(compact).toContain(
      `FAIL a.test.js:5:23 empty (+1 more tests)\n${CRASH}\nat cart.js:3:16\nalso a.test.js:6:26 indirect\n`,
    );
    expect(compact).toMatch(/^FAIL a\.test\.js:8:\d+ row y\n(?:.*\n){1,2}.* 2\nalso a\.test\.js:8:\d+ row z$/m);
  });

  test("the log filter's summary counts every test of such a report", async () => {
    const { output: summary } = await project.run('failsite', ['--summary'], { input: output });
    expect(summary).toMatch(/^14 errors, \d+ distinct$/m);
  });
});

test('merged blob reports group as one run does', async () => {
  const project = createProject({ ...configFor('vitest', { plugin: true }), ...FILES });
  for (const n of [1, 2]) await project.run('vitest', ['run', `--shard=${n}/2`, '--reporter=blob']);
  const { output } = await project.run('vitest', ['run', '--merge-reports']);
  expect(faultsOf(output)[0]).toMatch(/^4 tests +cart\.js:3:16 +TypeError/);
  expect(output.match(/3 \| {3}return lines\.length/g)).toHaveLength(1);
});

test('Vitest: a rejection that repeats prints once, with its count and the tests that were running', async () => {
  const source = `const load = () => void Promise.resolve().then(() => { throw new Error('late'); });
    test.each(['one', 'two', 'three'])('%s', async () => { load(); load(); await new Promise((done) => setTimeout(done, 20)); });`;
  const { output, status } = await runTests('vitest', { 'a.test.js': source });
  expect(status).toBe(1);
  expect(output.match(/^ {2}Error: late$/gm)).toHaveLength(1);
  expect(output).toContain('The same error came 5 more times:');
  expect(output.match(/(?<=Unhandled Rejection .*")\w+(?=")/g)).toEqual(['one', 'two', 'three']);
});

test('Vitest: a retried test keeps its line, which tells how often', async () => {
  const { output } = await runTests('vitest', {
    'a.test.js': "test('a', { retry: 2 }, () => { throw new Error('no'); });",
  });
  expect(output).toMatch(/× a .*\(retry x2\)/);
});

test('Jest: a count of assertions that a failed test missed takes a line, and is no fault of its own', async () => {
  const source = `test('early', () => { expect.assertions(2); throw new Error('no'); });
test('short', () => { expect.assertions(1); });`;
  const { output, project } = await runTests(
    'jest',
    { 'a.test.js': source },
    { options: "{ outputFile: 'out.json' }" },
  );
  expect(reportOf(output, '› early')).toMatch(
    /\n {2}Then at a\.test\.js:1:30: expect\.assertions\(2\): Expected two .*$/,
  );
  expect(markedLine(reportOf(output, '› short'))).toContain('expect.assertions(1)');
  expect(faultsOf(output)).toHaveLength(2);
  expect(JSON.parse(project.read('out.json')).failures).toHaveLength(3);
});

describe.each(RUNNERS)('under %s', (runner) => {
  test('a module that does not compile is one fault, in that module', async () => {
    const files = Object.fromEntries(
      ['a', 'b', 'c'].map((name) => [`${name}.test.js`, "import './broken.js';\ntest('a', () => {});"]),
    );
    const { output } = await runTests(runner, { ...files, 'broken.js': 'export const x = {;' });
    expect(faultsOf(output)).toEqual([expect.stringMatching(/^3 files {2}broken\.js:1:\d+ /)]);
  });

  test('an error that a library wraps is one fault, at its own origin', async () => {
    const files = {
      'node_modules/act/index.js': `exports.act = (run, times) => {
        const errors = Array.from({ length: times }, () => { try { run(); } catch (error) { return error; } });
        throw new AggregateError(errors);
      };`,
      'cart.js': CART,
      'a.test.js':
        "import { act } from 'act';\nimport { total } from './cart.js';\ntest('one', () => act(total, 1));\ntest('two', () => act(total, 2));",
    };
    const { output } = await runTests(runner, files);
    expect(faultsOf(output)).toEqual([
      expect.stringMatching(/^2 tests {2}cart\.js:2:\d+ {2}AggregateError from TypeError/),
    ]);
  });

  test("properties that differ print under each test, and a diff keeps a text's empty lines", async () => {
    const source = `const call = (id) => { throw Object.assign(new Error('refused'), { id }); };
      test('one', () => call(1));
      test('two', () => call(2));
      test.each(['x', 'a\\n\\nb\\nd'])('text %#', (text) => expect(text).toBe('a\\n\\nb\\nc'));`;
    const { output } = await runTests(runner, { 'a.test.js': source });
    expect(reportOf(output, '› one')).toMatch(/\{ id: 1 \}[^]* {2}two\n +\{ id: 2 \}$/);
    expect(reportOf(output, '› text 0')).toMatch(/text 1\n[^]* a\n\n +b\n +- c\n +\+ d/);
  });
});

test('Vitest: a soft assertion that fails again is counted', async () => {
  const { output } = await runTests('vitest', {
    'a.test.js': "test('soft', () => { for (const n of [1, 1, 1]) expect.soft(n).toBe(0); });",
  });
  expect(output).toContain('The same error came 2 more times');
});

test('Vitest: failed tests, a file that did not load and an unhandled error make one list with nothing twice', async () => {
  const crashes = "import { total } from './cart.js';\ntest('totals', () => { total(); });";
  const files = {
    'cart.js': 'export const total = (cart) => cart.lines;',
    'a.test.js': crashes,
    'b.test.js': "throw new Error('no load');",
    'c.test.js': crashes,
    'd.test.js': `test('strays', async () => {
      Promise.reject(new Error('stray'));
      await new Promise((resolve) => setTimeout(resolve, 20));
      expect(1).toBe(2);
    });`,
  };
  const { output } = await runTests('vitest', files, { args: inOrder('vitest') });
  expect(output.match(/(?<=^FAIL )\w/gm).sort()).toEqual(['a', 'b', 'c', 'd']);
  expect(reportOf(output, '› strays')).toContain('Unhandled during the test: Error: stray');
  expect(output).toMatch(/^Failures\n {2}2 tests {2}cart\.js:1:\d+ +TypeError.*\n {2}1 .*\n {2}1 .*\n\n/m);
});
