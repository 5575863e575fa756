import { expect, test } from 'vitest';
import { clean, cleanChunks, LIBRARY, lines, NODE, OWN, SHORT } from './clean.js';

const bare = (frame) => frame.replace('at ', '');
const failure = (keys, frames) => ['not ok 1 - a', '  ---', ...keys, '  stack: |-', ...frames.map(bare), '  ...'];
const KEYS = ['  error: |-', '    2 == 1', '    ', '    more', "  name: 'AssertionError'", '  expected: 1'];

test.each(['', '    ', 'web-1  | '])('the frames of a TAP stack are cleaned after %j', (prefix) => {
  const log = (...frames) => lines(...failure(KEYS, frames).map((line) => prefix + line));
  expect(clean(log(LIBRARY, OWN, '    odd', NODE))).toBe(log(SHORT, '    odd'));
  expect(clean(log(LIBRARY, OWN, NODE), '--trace', 'none')).toBe(log());
});

test('a place under another key is no frame', () => {
  const log = lines('  stack: |-', '  error: |-', bare(OWN), bare(NODE));
  expect(clean(log)).toBe(log);
});

test('TAP failures are counted by their name and message', () => {
  const log = lines(...failure(KEYS, [OWN, NODE]), ...failure(["  error: 'm'"], [OWN]));
  expect(cleanChunks([log], '--summary').summary).toEqual([
    'The test run has no totals. At least 1 test failed.',
    '2 errors, 2 distinct',
    '  1  src/cart.js:7:16  AssertionError: 2 == 1',
    '  1  src/cart.js:7:16  Error: m',
  ]);
});
