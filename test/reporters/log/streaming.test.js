import { PassThrough, Writable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { copyLog } from '../../../reporters/log/copy.js';
import { LIMITS } from '../../../src/base/limits.js';
import { createFilter, lines, NODE, OWN, SHORT } from './clean.js';

function start() {
  const { filter } = createFilter();
  return { write: (text) => filter.write(Buffer.from(text)).toString(), flush: () => filter.flush().toString() };
}

test('a line outside a trace is written at once', () => {
  expect(start().write(lines('a', 'Error: b', OWN))).toBe(lines('a', 'Error: b'));
});

test('a trace that goes on after a pause is still one trace', () => {
  const { write, flush } = start();
  expect([write(lines(OWN)), flush(), write(lines(NODE, 'next'))]).toEqual(['', lines(SHORT), lines('next')]);
});

test('a line that was begun before a pause is finished as it is', () => {
  const { write, flush } = start();
  expect(write(`${OWN}\n${NODE.slice(0, 9)}`) + flush() + write(lines(NODE.slice(9)))).toBe(lines(SHORT, NODE));
});

test('an endless line is not held, and the traces after it are cleaned', () => {
  const { write } = start();
  const piece = 'x'.repeat(LIMITS.lineChars + 1);
  expect(write(lines(OWN) + piece) + write(piece.repeat(200))).toBe(lines(SHORT) + piece.repeat(201));
  expect(write('y')).toBe('y');
  expect(write(lines('', OWN, NODE, 'end'))).toBe(lines('', SHORT, 'end'));
});

test('an endless trace is written in parts', () => {
  const output = start().write(lines(OWN).repeat(LIMITS.frames + 1));
  expect(output).toBe(lines(SHORT, `    ... the frame above repeats ${LIMITS.frames - 1} more times`));
});

test("a service's last trace does not hold back the others", () => {
  const others = lines('db | ready').repeat(300);
  expect(start().write(lines(`web | ${OWN}`) + others)).toBe(lines(`web | ${SHORT}`) + others);
});

test('nothing more is read while the output is blocked', async () => {
  let read = 0;
  async function* input() {
    while (read < 100) yield Buffer.from(lines(`line ${read++}`));
  }
  let unblock;
  const output = new Writable({ write: (_, __, done) => (unblock ? done() : (unblock = done)) });
  const copied = copyLog(input(), createFilter().filter, output);
  await turn();
  expect(read).toBe(1);
  unblock();
  await copied;
  expect(read).toBe(100);
});

test('a trickle with no line ending cannot hold its start back', async () => {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const copied = copyLog(input, createFilter().filter, output);
  const dots = setInterval(() => input.write('.'), 60);
  const first = await new Promise((resolve) => output.once('data', resolve));
  clearInterval(dots);
  input.end();
  await copied;
  expect(first.toString()).toMatch(/^\.+$/);
});
