import { expect, test } from 'vitest';
import { clean, cleanChunks, CLEANED, lines, OWN, TRACE } from './clean.js';

const entry = (stack, more = {}) => JSON.stringify({ level: 50, err: { stack: stack.join('\n') }, ...more });

test('a stack in a JSON string is cleaned, and the rest of its line stays as it is written', () => {
  const [before, after] = ['web-1  | { "id": 1.50, "path": "\\u003c\\/a\\"", "stack": ', ' , "n": 1e3}\r'];
  const written = (stack) => lines(before + JSON.stringify(stack.join('\n')) + after);
  expect(clean(written(TRACE))).toBe(written(CLEANED));
  expect(clean(written(TRACE), '--trace', 'full')).toBe(written(TRACE));
  expect(clean(written(TRACE), '--trace', 'none')).toBe(written(['Error: no price']));
});

test('a stack with Windows line endings keeps them', () => {
  const written = (stack) => lines(JSON.stringify({ stack: stack.join('\r\n') }));
  expect(clean(written(TRACE))).toBe(written(CLEANED));
});

test('each line counts as one error, with its causes and copies', () => {
  const other = ['TypeError: no tax', OWN];
  const log = lines(
    entry(TRACE, { message: TRACE.join('\n') }),
    '{"msg":"fine"}',
    entry([...TRACE, 'caused by: Error: deeper', OWN]),
    entry(other),
    ...TRACE,
  );
  expect(cleanChunks([log], '--summary').summary).toEqual([
    '4 errors, 2 distinct',
    '  3  src/cart.js:7:16  Error: no price',
    '  1  src/cart.js:7:16  TypeError: no tax',
  ]);
});

test('a long line is cleaned wherever its chunks are cut', () => {
  const more = { request: 'x'.repeat(50_000) };
  const chunks = lines(entry(TRACE, more)).match(/[^]{1,4096}/g);
  const { bytes, hidden } = cleanChunks(chunks);
  expect([bytes.toString(), hidden]).toEqual([lines(entry(CLEANED, more)), 2]);
});

test('a line that is cut short passes as it is', () => {
  const cut = lines(entry(TRACE).slice(0, -20));
  expect(clean(cut)).toBe(cut);
});

test('a stack is cleaned although a long string of quotes after it is cut short', () => {
  const cut = (stack) => lines(entry(stack, { body: '"'.repeat(450_000) }).slice(0, -2));
  expect(clean(cut(TRACE))).toBe(cut(CLEANED));
});
