import { expect, test } from 'vitest';
import { reconcile } from '../../src/site/reconcile.js';

const FRAME = '\n    at total (/app/cart.js:2:3)';
const error = (message, more) => ({ name: 'Error', message, stack: `Error: ${message}${FRAME}`, ...more });
const text = (message, more) => error(message, { isFromText: true, ...more });

test.each([
  ['an addition', 'boom [shot.png]'],
  ['a replacement', 'hidden'],
  ['a redaction', 'token'],
])("%s in the runner's copy prints in place of our record", (_, message) => {
  expect(reconcile(error(message), error('token abc\nboom')).message).toBe(message);
});

test("the runner's text prints where our record lacks a line of it, and keeps our other parts", () => {
  const chosen = reconcile(text('boom\nsee the log'), error('boom', { properties: { code: '7' }, call: 'check()' }));
  expect(chosen).toMatchObject({ message: 'boom\nsee the log', properties: { code: '7' }, call: 'check()' });
});

test('our record prints where it has all of the text and more', () => {
  expect(reconcile(text('boom'), error('boom', { message: 'row 3: boom' })).message).toBe('row 3: boom');
});

test("our stack is used only if it has all the runner's frames", () => {
  const deeper = error('boom', { stack: `Error: boom${FRAME}\n    at /app/a.test.js:9:1` });
  expect(reconcile(error('boom'), deeper).stack).toBe(deeper.stack);
  expect(reconcile(deeper, error('boom')).stack).toBe(deeper.stack);
});

test('a cause or a member that only one of the two has is kept', () => {
  const [cause, errors] = [error('inner'), [error('one')]];
  expect(reconcile(error('boom', { cause }), error('boom', { errors }))).toMatchObject({ cause, errors });
  expect(reconcile(text('boom', { errors }), error('boom', { cause }))).toMatchObject({ cause, errors });
});
