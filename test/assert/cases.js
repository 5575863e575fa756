// Failures whose top frame is at the `§` in every runner. An async frame is at its `await`.
import { buildSync } from 'esbuild';
import { unmark } from './marked-source.js';

const HELPERS = `
const { CleanAssertionError, defineErrors, fail, helper, helpers } = failsite;
class HttpError extends CleanAssertionError {}
class NotFound extends HttpError { constructor(path) { super('no ' + path); } }
function above() { const inner = () => { throw new CleanAssertionError('from above', { above }); }; inner(); }
const expectValidUser = helper(function expectValidUser(user) { expect(user.age).toBeGreaterThan(0); });
const withAssert = helper((value) => assert.strictEqual(value, 1));
const withChai = helper((value) => chai.expect(value).to.equal(1));
const nested = helper(function nested(age) { expectValidUser({ age }); });
const descend = (depth) => (depth ? descend(depth - 1) : fail('deep down'));
const deep = helper(() => descend(300));
const afterTimer = helper(async () => { await new Promise((done) => setTimeout(done, 1)); expect(1).toBe(2); });
const inThen = helper(() => Promise.resolve(1).then((value) => expect(value).toBe(3)));
const inTimer = helper(() => new Promise((_, reject) => setTimeout(() => reject(new CleanAssertionError('late')), 1)));
const nestedAsync = helper(async () => { await null; await afterTimer(); });
const beforeAwait = helper(async () => fail('at once'));
const eager = helper(async () => { await null; fail('eagerly'); }, { eager: true });
const resolves = helper(() => expect(Promise.resolve(1)).resolves.toBe(4));
const makeError = helper((text) => new RangeError(text));
const crash = helper((user) => user.§origin§age);
const inRange = helper(() => { throw new RangeError('out of range'); }, { hide: RangeError });
const logIn = helper(function logIn(password) { fail('refused'); }, { values: false });
const page = helpers(new (class { #title = 'Home'; open() { return this; } hasTitle(title) { expect(this.#title).toBe(title); } })());
const errors = defineErrors({ missing: { code: 'E_MISSING', message: 'No user {id}' } });
const early = new Error('made early');
`;

const NAMES = [...HELPERS.matchAll(/^(?:const|class|function) (\w+)/gm)].map(([, name]) => name).join(', ');

export const CASES = {
  'the class': `() => { throw §new CleanAssertionError('first line\\nsecond line', { actual: { id: 1 }, expected: { id: 2 } }); }`,
  'a subclass': `() => { throw §new NotFound('/a'); }`,
  above: `() => { §above(); }`,
  fail: `() => { §fail('plainly'); }`,
  expect: `() => { §expectValidUser({ name: 'b', age: -1 }); }`,
  assert: `() => { §withAssert(2); }`,
  chai: `() => { §withChai(2); }`,
  nested: `() => { §nested(-2); }`,
  deep: `() => { §deep(); }`,
  'after a timer': `async () => { §await afterTimer(); }`,
  'in then': `async () => { §await inThen(); }`,
  'in a timer': `async () => { §await inTimer(); }`,
  'nested async': `async () => { §await nestedAsync(); }`,
  'in Promise all': `async () => { §await Promise.all([inTimer()]); }`,
  'returned before any await': `() => { return §beforeAwait(); }`,
  'returned and eager': `() => { return §eager(); }`,
  resolves: `async () => { §await resolves(); }`,
  'a returned error': `() => { throw §makeError('built'); }`,
  hide: `() => { §inRange(); }`,
  secret: `() => { §logIn(['hunter', 2].join('')); }`,
  'a page object': `() => { page.open().§hasTitle('Cart'); }`,
  'a catalog': `() => { throw errors.§missing({ id: 7 }); }`,
  retrace: `() => { throw §retrace(early); }`,
  steps: `() => { step('checkout', () => step('row 3', () => { §expectValidUser({ age: -3 }); })); }`,
  'steps around assert': `async () => { await step('checkout', async () => step('row 4', () => { §withAssert(5); })); }`,
  'a crash': `() => { §crash(); }`,
};

/** The helpers' module, and the lines that import it. Jest loads CommonJS, and the others ES modules. */
export function helpersFor(runner) {
  if (runner === 'jest') {
    // chai is an ES module, which Jest's sandbox cannot require.
    const [chai] = buildSync({ entryPoints: ['chai'], bundle: true, format: 'cjs', write: false }).outputFiles;
    const head = `const failsite = require('failsite'), assert = require('node:assert'), chai = require('chai');`;
    const { files, places } = unmark('helpers.js', `${head}${HELPERS}module.exports = { ${NAMES} };`);
    return {
      files: { ...files, 'node_modules/chai/index.js': chai.text },
      places,
      preamble: `const { CleanAssertionError, fail, retrace, step } = require('failsite');
        const { ${NAMES} } = require('./helpers.js');`,
    };
  }
  const head = `import * as failsite from 'failsite'; import assert from 'node:assert'; import * as chai from 'chai';
    import { expect } from '${runner === 'vitest' ? 'vitest' : 'expect'}';`;
  return {
    ...unmark('helpers.mjs', `${head}${HELPERS}export { ${NAMES} };`),
    preamble: `import { CleanAssertionError, fail, retrace, step } from 'failsite';
      import { ${NAMES} } from './helpers.mjs';`,
  };
}
