import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanChunks, createFilter, lines, NODE, OWN, TRACE } from './clean.js';

const summaryOf = (log) => cleanChunks([lines(...log.flat())], '--summary').summary;

test('equal errors are counted together, the most frequent first', () => {
  const logged = (id) => [`03:04:0${id} request ${id} failed: ${TRACE[0]}`, ...TRACE.slice(1)];
  expect(summaryOf([['TypeError: other', NODE], logged(1), 'noise', logged(2), TRACE])).toEqual([
    '4 errors, 2 distinct',
    '  3  src/cart.js:7:16  Error: no price',
    '  1  node:internal/modules/cjs/loader:1104:12  TypeError: other',
  ]);
});

test('errors that start alike show the line of the message, or the frame, in which they differ', () => {
  const log = [
    ['Error: a', 'same', '1 !== 2', OWN],
    ['Error: a', 'same', '1 !== 3', OWN],
    ['Error: a', 'same', '1 !== 3', OWN, '    at /app/b.js:1:1'],
  ];
  expect(summaryOf(log)).toEqual([
    '3 errors, 3 distinct',
    '  1  src/cart.js:7:16  Error: a  ·  1 !== 2',
    '  1  src/cart.js:7:16  Error: a  ·  1 !== 3',
    '  1  src/cart.js:7:16  Error: a  ·  1 !== 3  ·  at b.js:1:1',
  ]);
});

test('a long line is shown from where it differs', () => {
  const long = (end) => [`Error: ${'x'.repeat(500)}${end}`, OWN];
  const [, ...rows] = summaryOf([long('a'), long('b')]);
  expect(rows.map((row) => row.split('  ·  ')[1])).toEqual(['a', 'b'].map((end) => `…${'x'.repeat(30)}${end}`));
});

test('no two rows print alike, whatever their errors', () => {
  const line = fc.constantFrom('a', 'b', 'a:', 'a: b', 'x'.repeat(300), `${'x'.repeat(299)}y`);
  const frames = fc.array(fc.constantFrom(OWN, '    at /app/b.js:1:1'), { minLength: 1, maxLength: 3 });
  const error = fc.tuple(fc.array(line), frames).map((parts) => ['Error: e', ...parts.flat()]);
  fc.assert(
    fc.property(fc.array(error, { maxLength: 30 }), (log) => {
      const [, ...rows] = summaryOf(log).map((row) => row.replace(/^ *\d+/, ''));
      expect(new Set(rows).size).toBe(new Set(log.map(String)).size);
    }),
  );
});

test('each service has its own messages', () => {
  expect(summaryOf(['a | Error: one', 'b | Error: two', `a | ${OWN}`, `b | ${OWN}`]).slice(1)).toEqual([
    '  1  src/cart.js:7:16  Error: one',
    '  1  src/cart.js:7:16  Error: two',
  ]);
});

const jestFailure = (title, message = 'no price') => [`  ● ${title}`, '', `    ${message}`, ''];
const jestTotals = (failed) => [
  `Test Suites: 1 ${failed ? 'failed' : 'passed'}, 1 total`,
  `Tests:       ${failed ? `${failed} failed, ` : ''}1 passed, ${failed + 1} total`,
];

test("Jest's repeat of its failures adds only those that the log lacks", () => {
  const [a, b] = [jestFailure('a', 'one'), jestFailure('b', 'two')];
  expect(summaryOf([b, 'Summary of all failing tests', a, b, jestTotals(2)])).toEqual([
    'The test run failed. 2 tests failed.',
    '2 errors, 2 distinct',
    '  1  two',
    '  1  one',
  ]);
});

test('the totals give the number of failed tests, and those that were not found are told', () => {
  expect(summaryOf([jestFailure('a'), jestTotals(73)]).slice(0, 2)).toEqual([
    'The test run failed. 73 tests failed.',
    'No error was found in the log for 72 of them.',
  ]);
});

test('runs are added up, and one that was cut short counts the tests that were found', () => {
  const log = [jestFailure('a'), jestTotals(1), jestTotals(0), jestFailure('b'), jestFailure('b', 'in a hook')];
  expect(summaryOf(log)[0]).toBe('3 test runs: 1 failed, 1 passed, 1 without totals. At least 2 tests failed.');
});

test('a run does not go on from one file to the next', () => {
  const { filter, tally } = createFilter('--summary');
  for (const log of [jestFailure('a'), jestTotals(0)]) {
    filter.write(Buffer.from(lines(...log)));
    filter.end();
  }
  expect(tally.summary.render()[0]).toBe('2 test runs: 1 passed, 1 without totals. At least 1 test failed.');
});

test("a runner's lines in a message are not read as the runner's", () => {
  const quoted = ['not ok 1 - a', '✖ a (1ms)', ...jestFailure('b'), ...jestTotals(9)].map((line) => `    ${line}`);
  expect(summaryOf([jestFailure('a'), quoted, jestTotals(1)]).slice(0, 2)).toEqual([
    'The test run failed. 1 test failed.',
    '1 error, 1 distinct',
  ]);
});

test("a line of Vitest's message that reads like a prefix does not end it", () => {
  const log = [' FAIL  a.test.js > a', 'Error: no rows', '[db] closed', ' ❯ a.test.js:1:1', '⎯⎯[1/1]⎯'];
  expect(summaryOf(log).slice(1)).toEqual(['1 error, 1 distinct', '  1  a.test.js:1:1  Error: no rows']);
});

test("a server's own FAIL and WARN lines are no test run", () => {
  const log = ['FAIL health check of db.local', 'WARN server.js:12 slow › query', TRACE];
  expect(summaryOf(log)).toEqual(['1 error, 1 distinct', '  1  src/cart.js:7:16  Error: no price']);
});

test('the failures of Cucumber 13 are read', () => {
  const log = [
    ['Undefined scenarios:', '  1) a # a.feature:6', '       Given nothing', '', 'Failed scenarios:'],
    ['  1) b # a.feature:8', '       Given a string # s.js:3', '           Error: plain', ''],
    ['3 scenarios (1 passed, 1 undefined, 1 failed)', '3 steps (1 passed, 1 undefined, 1 failed)'],
  ];
  expect(summaryOf(log)).toEqual([
    'The test run failed. 2 tests failed.',
    '2 errors, 2 distinct',
    '  1  Undefined or pending: Given nothing',
    '  1  s.js:3  Error: plain',
  ]);
});

test('a log with no error says so', () => {
  expect(summaryOf(['all is well'])).toEqual(['0 errors, 0 distinct']);
});

test('control characters in a message do not reach the terminal', () => {
  expect(summaryOf(['Error: \x1b]0;title\x07', OWN])[1]).toBe('  1  src/cart.js:7:16  Error: \\x1b]0;title\\x07');
});

test('past 10,000 distinct errors the rest are only counted', () => {
  const summary = summaryOf(Array.from({ length: 10_002 }, (_, n) => [`Error: ${n}`, OWN]));
  expect(summary[0]).toBe('10002 errors, more than 10000 distinct');
  expect(summary.at(-1)).toBe('  … 2 more errors, unlike any of these');
});

test("node's recap of failing tests adds only what was not printed before", () => {
  const failure = ['✖ adds (1ms)', '  Error: no price', OWN, ''];
  const recap = ['ℹ fail 1', '✖ failing tests:', '', 'test at a.js:1:1', failure].flat();
  // Newer versions of Node print the error in the recap alone.
  for (const before of [failure, failure[0]]) {
    expect(summaryOf([before, recap, before, recap])).toEqual([
      '2 test runs: 2 failed. 2 tests failed.',
      '2 errors, 1 distinct',
      '  2  src/cart.js:7:16  Error: no price',
    ]);
  }
});

test("each block of failsite's own report is one error", () => {
  const step = ['', '  ✓ 6 |   Given a', '  > 7 |   Then b', '      |   ^', ''];
  const log = [
    ['FAIL a.feature › A › b', ...step, '  at a.feature:7 with the example at a.feature:21', ''],
    ['  not equal', '', '  }', '', '  in hs({ age: 2 })', '  at s.js:1:2', '     hs();', '  at s.js:3:4', ''],
    ['FAIL a.feature › A › c', ...step, '  at a.feature:9', '', '  Undefined step', ''],
    ['FAIL a.js › d (the same error in 2 tests)', '     a.js › e', '', '  Error: x', '', '  at a.js:1:1', ''],
    ['Rerun', '  a.js:1:1  Error: x', ...TRACE],
  ];
  expect(summaryOf(log)).toEqual([
    'The test run has no totals. At least 4 tests failed.',
    '4 errors, 3 distinct',
    '  2  a.js:1:1  Error: x',
    '  1  s.js:1:2  not equal',
    '  1  a.feature:9  Undefined step',
    '1 logged error, 1 distinct',
    '  1  src/cart.js:7:16  Error: no price',
  ]);
});
