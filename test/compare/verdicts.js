// The tests of verdicts.test.js, which run under Jest and Vitest. Each asks the real matcher about what was named.
import assert from 'node:assert';
import { inspect } from 'node:util';
import * as chai from 'chai';
import fc from 'fast-check';
import { claimOfChai } from '../../src/capture/operands/chai.js';
import { JestExpect } from '../../src/capture/operands/jest-expect.js';
import { registryIn } from '../../src/capture/operands/registry.js';
import { VitestExpect } from '../../src/capture/operands/vitest-expect.js';
import { compare } from '../../src/compare/index.js';
import { claimOfNodeAssert } from '../../src/failure/claims.js';
import { mend } from './mend.js';
import { pairs } from './pairs.js';

const SETTINGS = { seed: Number(process.env.PROPERTY_SEED ?? 28), numRuns: Number(process.env.PROPERTY_RUNS ?? 300) };
const registry = registryIn(globalThis);
const ofRunner = globalThis.vi ? new VitestExpect(registry, globalThis) : new JestExpect(registry);

function errorOf(check) {
  try {
    check();
    return undefined;
  } catch (error) {
    return error;
  }
}

function calledWith(argument) {
  const mock = (globalThis.vi ?? globalThis.jest).fn((value) => value);
  mock(argument);
  return mock;
}

/** `wrap` makes the matcher's operand from the received value, which is then `depth` steps into each path. */
const matcher = (name, wrap = (value) => value, depth = 0, ...args) => ({
  check: (received, expected) => expect(wrap(received))[name](...args, expected),
  claim: (received, expected) =>
    ofRunner.claimOfCall({ name, received: wrap(received), args: [...args, expected] }, ''),
  depth,
  expect,
});
const library = (check, claimOf) => ({ check, claim: (received, expected, error) => claimOf(error), depth: 0 });

const MATCHERS = {
  toEqual: matcher('toEqual'),
  toStrictEqual: matcher('toStrictEqual'),
  toMatchObject: matcher('toMatchObject'),
  toContainEqual: matcher('toContainEqual', (value) => [value], 1),
  toHaveBeenCalledWith: matcher('toHaveBeenCalledWith', calledWith, 1),
  toHaveReturnedWith: matcher('toHaveReturnedWith', calledWith),
  toHaveProperty: matcher('toHaveProperty', (value) => ({ value }), 1, 'value'),
  'assert.deepEqual': library(assert.deepEqual, claimOfNodeAssert),
  'assert.deepStrictEqual': library(assert.deepStrictEqual, claimOfNodeAssert),
  "chai's eql": library(chai.assert.deepEqual, (error) => claimOfChai(error, () => chai.util.eql)),
};

for (const [name, { check, claim, depth, expect: loose }] of Object.entries(MATCHERS)) {
  test(`${name}: each place that is named differs, and no other does`, () => {
    const passes = (received, expected) => !errorOf(() => check(received, expected));
    const counts = { failed: 0, explained: 0 };
    const holds = ([received, expected]) => {
      const error = errorOf(() => check(received, expected));
      if (!error) return;
      counts.failed++;
      const found = compare(claim(received, expected, error)).map((each) => ({
        ...each,
        path: each.path.slice(depth),
      }));
      if (found.length === 0 || found.some(({ kind }) => kind === 'unexplained')) return;
      // Where a few items are equally close, to mend any one of them will do.
      if (found.some(({ candidate }) => candidate?.choice === 'tied')) return;
      counts.explained++;
      const named = () =>
        `${JSON.stringify(found.map(({ kind, path }) => [kind, path]))} for ${inspect(expected, { depth: 9, breakLength: Infinity, compact: true })}`;
      assert.ok(passes(mend(received, found), expected), `mending all of ${named()} is not enough`);
      // One item may do for two parts of an `arrayContaining`, so that mending either mends both.
      const sought = found.flatMap(({ kind, candidate }, at) =>
        kind === 'missing-item' ? `${at}` : (candidate?.index ?? []),
      );
      if (new Set(sought).size > 1) return;
      for (const [at, { kind, path, expected: wanted }] of found.entries()) {
        // To put in the item after it leaves a hole in its place, which may pass for `undefined`.
        if (kind === 'missing' && wanted === undefined && found[at + 1]?.path.at(-1)?.index > 0) continue;
        const others = found.filter((each) => JSON.stringify(each.path) !== JSON.stringify(path));
        assert.ok(!passes(mend(received, others), expected), `${JSON.stringify(path)} of ${named()} does not differ`);
      }
    };
    fc.assert(fc.property(pairs(loose), holds), { ...SETTINGS, endOnFailure: true });
    expect(counts.failed).toBeGreaterThan(SETTINGS.numRuns / 10);
    expect(counts.explained / counts.failed).toBeGreaterThan(0.9);
  });
}
