import { expect, test } from 'vitest';
import { cleanChunks, lines, NODE, OWN, TRACE } from './clean.js';

const summaryOf = (log) => cleanChunks([lines(...log.flat())], '--summary').summary;

test('equal errors are counted together, the most frequent first', () => {
  const logged = (id) => [`03:04:0${id} request ${id} failed: ${TRACE[0]}`, ...TRACE.slice(1)];
  expect(summaryOf([['TypeError: other', NODE], logged(1), 'noise', logged(2), TRACE])).toEqual([
    '4 errors, 2 distinct',
    '  3  src/cart.js:7:16  Error: no price',
    '  1  node:internal/modules/cjs/loader:1104:12  TypeError: other',
  ]);
});

test('errors that differ in a later line of the message, or in a frame, are distinct', () => {
  const log = [
    ['Error: a', '1 !== 2', OWN],
    ['Error: a', '1 !== 3', OWN],
    ['Error: a', '1 !== 3', OWN, '    at /app/b.js:1:1'],
  ];
  expect(summaryOf(log)[0]).toBe('3 errors, 3 distinct');
});

test('each service has its own messages', () => {
  expect(summaryOf(['a | Error: one', 'b | Error: two', `a | ${OWN}`, `b | ${OWN}`]).slice(1)).toEqual([
    '  1  src/cart.js:7:16  Error: one',
    '  1  src/cart.js:7:16  Error: two',
  ]);
});

test("Jest's repeat of its failures is not counted again", () => {
  const failure = ['  ● adds', '', '    no price', '', OWN, ''];
  const log = [failure, 'Summary of all failing tests', failure, 'Test Suites: 1 failed', failure];
  expect(summaryOf(log)).toEqual(['2 errors, 1 distinct', '  2  src/cart.js:7:16  no price']);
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
  const recap = ['✖ failing tests:', '', 'test at a.js:1:1', failure].flat();
  expect(summaryOf([failure, recap])[0]).toBe('1 error, 1 distinct');
  expect(summaryOf([failure, recap, failure, recap, 'next', TRACE])[0]).toBe('3 errors, 1 distinct');
  expect(summaryOf(['✖ adds (1ms)', recap, '✖ adds (1ms)', recap])[0]).toBe('2 errors, 1 distinct');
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
    '5 errors, 4 distinct',
    '  2  a.js:1:1  Error: x',
    '  1  s.js:1:2  not equal',
    '  1  a.feature:9  Undefined step',
    '  1  src/cart.js:7:16  Error: no price',
  ]);
});
