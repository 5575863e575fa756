import assert from 'node:assert';
import { expect as chaiExpect } from 'chai';
import { expect, test } from 'vitest';
import { defineMatchers } from '../../dist/esm/matchers.js';
import { here, thrownBy, topOf } from '../assert/top-frame.js';

const define = (toBeFine) => expect.extend(defineMatchers({ toBeFine }));
/** Keeps the source as it is written. */
const compile = (source) => new Function('assert', 'cov_1', `return ${source}`)(assert, () => ({ s: [0] }));

test.each([
  '(u) => u.active',
  'u => u.id && (u.active)',
  '({ active }) => active',
  '({ check(u) { if (u.id) return u.active; } }).check',
  'function (u) { cov_1().s[0]++; return (u.active); }',
])('a predicate may not return undefined: %s', (source) => {
  define(compile(source));
  expect({ id: 1, active: true }).toBeFine();
  expect(() => expect({}).toBeFine()).toThrow('toBeFine returned undefined and asserts nothing');
  expect(() => expect({}).not.toBeFine()).toThrow('toBeFine returned undefined and asserts nothing');
});

test.each([
  '(u) => assert.ok(u)',
  '(u) => assert?.(u)',
  '(u) => { if (!u) return false; assert (u); }',
  '(u) => { if (u) return; /* return early */ }',
  '() => undefined',
])('any other definition may return nothing: %s', (source) => {
  define(compile(source));
  expect({}).toBeFine();
});

test.each([expect, chaiExpect])('a returned chai assertion is a pass (%#)', (inner) => {
  define((value) => inner(value).to.equal(1));
  expect(1).toBeFine();
  expect(2).not.toBeFine();
  define((value) => expect(value).toBe(1));
  expect(1).toBeFine();
});

test('a wrong outcome is reported on the expect line', async () => {
  define(() => 7);
  expect(topOf(thrownBy(() => expect(1).toBeFine()))).toBe(here());
  define(async (user) => user.active);
  const [pending, line] = [expect({}).toBeFine(), here()];
  const error = await pending.then(undefined, (thrown) => thrown);
  expect(error.message).toContain('returned undefined');
  expect(topOf(error)).toBe(line);
});
