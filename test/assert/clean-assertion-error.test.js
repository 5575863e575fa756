import { createRequire } from 'node:module';
import { expect, inject, test } from 'vitest';
import { CleanAssertionError, fail, formatError, helper } from '../../dist/esm/index.js';
import { here, thrownBy, topOf, withLimit } from './top-frame.js';

test('it carries its options, and no key for one that was not given', () => {
  const cause = new Error('why');
  const error = new CleanAssertionError('no', { actual: 1, expected: 2, cause, code: 'E_NO' });
  expect({ ...error }).toEqual({ actual: 1, expected: 2, code: 'E_NO' });
  expect(error.cause).toBe(cause);
  expect(error.stack).toMatch(/^CleanAssertionError: no\n/);
  expect(Object.getOwnPropertyNames(new CleanAssertionError('no')).sort()).toEqual(['message', 'stack']);
});

test('an undefined side is still compared', () => {
  expect(formatError(new CleanAssertionError('no', { actual: undefined, expected: 2 }))).toMatch(/- 2\n\+ undefined/);
});

test.each([0, 1, undefined, Infinity])("the top frame is the caller's with a limit of %s, which stays", (limit) => {
  const failing = helper(() => fail('no'));
  const outcome = (make) => {
    const [error, left] = withLimit(limit, make);
    expect(left).toBe(limit);
    return topOf(error);
  };
  expect(outcome(() => new CleanAssertionError('no'))).toBe(here());
  expect(outcome(() => thrownBy(() => fail()))).toBe(here());
  expect(outcome(() => thrownBy(() => failing()))).toBe(here());
});

test('above removes a function at any depth', () => {
  const descend = (depth) => (depth ? descend(depth - 1) : fail('no', { above: check }));
  const check = () => descend(500);
  expect(topOf(thrownBy(() => check()))).toBe(here());
});

test('above a function that is not running changes nothing', () => {
  expect(topOf(new CleanAssertionError('no', { above: () => {} }))).toBe(here());
  expect(topOf(thrownBy(() => fail('no', { above: () => {} })))).toBe(here());
});

test('stack: false captures nothing, even through a helper', () => {
  expect(new CleanAssertionError('no', { stack: false }).stack).toBe('CleanAssertionError: no');
  expect(thrownBy(helper(() => fail('no', { stack: false }))).stack).toBe('CleanAssertionError: no');
});

test('a message that quotes a stack stays whole', () => {
  const message = 'remote said\n    at remote (/srv/app.js:1:2)';
  expect(thrownBy(() => fail(message)).stack).toContain(`${message}\n    at `);
});

test('instanceof holds across two copies of the package, and a subclass keeps its own', () => {
  const other = createRequire(`${inject('home')}/`)('failsite');
  class Narrow extends CleanAssertionError {}
  expect(other.CleanAssertionError).not.toBe(CleanAssertionError);
  expect(new other.CleanAssertionError('no')).toBeInstanceOf(CleanAssertionError);
  expect(new Narrow('no')).toBeInstanceOf(other.CleanAssertionError);
  expect(new Narrow('no')).toBeInstanceOf(Narrow);
  expect(new CleanAssertionError('no')).not.toBeInstanceOf(Narrow);
  expect(new Error('no')).not.toBeInstanceOf(CleanAssertionError);
});

test('a bad option is named', () => {
  expect(() => new CleanAssertionError('no', { expect: 1 })).toThrow(
    'unknown option "expect". Did you mean "expected"?',
  );
  expect(() => fail('no', { stack: 'none' })).toThrow('option "stack" must be true or false');
  expect(() => fail('no', { above: 'check' })).toThrow('option "above" must be a function');
});
