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
  "(u) => u.tags?.includes('admin')",
  '(u) => u.profile?.isAdmin()',
  "(u) => u.tags === null || u.tags === void 0 ? void 0 : u.tags.indexOf('admin') >= 0",
  '(u) => { var _a; return (_a = u.profile) === null || _a === void 0 ? void 0 : _a.isAdmin(); }',
  '(u) => [u.active].find((each) => each)',
  '(u) => new Map([[1, true]]).get(u.id)',
  '(u) => Object(u).active',
  "(u) => { if (u.id === 0) { return false } else if (u) { return u.tags?.includes('admin') } else { throw u } }",
  "(u) => { try { return u.tags?.includes('admin') } catch { return false } }",
  "(u) => { switch (typeof u) { case 'object': return u.tags?.includes('admin'); default: return false } }",
  '(u) => u.tags && /admin/.test(u.tags)',
  '(u) => (u.profile ?? {}).isAdmin?.()',
  '(u) => [u].find((each) => each.check || each.active)?.active',
  '(u) => { assert(u); const found = [u.active].at(0)\n return found }',
  '(u) => { if (!u) { throw new Error(); } return u.id ? true : [].pop(); }',
  '(u) => (0, Reflect.get)(u, "active")',
])('a predicate may not return undefined: %s', (source) => {
  define(compile(source));
  expect({ id: 1, active: true, tags: ['admin'], profile: { isAdmin: () => true } }).toBeFine();
  expect(() => expect({}).toBeFine()).toThrow('toBeFine returned undefined and asserts nothing');
  expect(() => expect({}).not.toBeFine()).toThrow('toBeFine returned undefined and asserts nothing');
});

test.each([
  '(u) => assert.ok(u)',
  '(u) => assert?.(u)',
  '(u) => { if (!u) return false; assert (u); }',
  '(u) => { if (u) return; /* return early */ }',
  '() => undefined',
  '(u) => u && assert(u)',
  '(u) => void assert(u)',
  '(u) => assert.doesNotMatch("a", /b/)',
  '(u) => u.items?.forEach((item) => item.run())',
  '(u) => u.mock?.verify()',
  '(u) => u.run?.()',
  '(u) => u.checks?.same(1, 1)',
  '(u) => ({ getOrThrow() {} }).getOrThrow(u)',
  '(u) => { let failure; try { assert(u) } catch { failure = { pass: false } } return failure }',
  '(u) => (u ? undefined : { pass: false, message: () => `bad` })',
  '(u) => { try { assert(u) } catch { return [].pop() } }',
  '(u) => { switch (u.id) { case 1: return [].pop(); default: assert(u) } }',
  '(u) => [u].find((each) => { assert(each); })',
  '(u) => { const run = assert.ok; return run(u); }',
  '(u) => { const run = assert.ok; const result = run(u); return result; }',
  '(u) => { if (u.id) return u.tags?.includes(1); assert(u); }',
  '(u) => { if (u.id) { return [].pop(); } assert(u); }',
  '(u) => { assert(u); return; }',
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

test('an async predicate that a compiler turned into a generator may not return undefined', async () => {
  const driver = 'const __awaiter = async (_, __, ___, body) => body().next().value;';
  const source = '(u) => __awaiter(void 0, void 0, void 0, function* () { return [u.active].find(Boolean); })';
  define(new Function(`${driver} return ${source}`)());
  await expect({ active: true }).toBeFine();
  await expect(expect({}).toBeFine()).rejects.toThrow('returned undefined');
});
