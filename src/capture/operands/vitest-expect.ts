// Vitest's `expect`. Its matchers are methods of chai's assertions, so each can be asked again about any two values, on an
// assertion of ours that throws nothing. That is not public, and where it fails, a failure keeps the runner's own text.
import { read, readString } from '../../base/safely.js';
import type { Equality } from '../../compare/index.js';
import type { Statement } from '../../failure/explain.js';
import { claimOf, type Equalities, type MatcherCall } from './matchers.js';
import { customMatcher, testedBy, type Equals, type Registry, type Tester } from './registry.js';

interface MatcherContext {
  equals: Equals;
  customTesters: Tester[];
  utils: Record<'iterableEquality' | 'subsetEquality', Tester>;
}

/** The matchers that leave their operands on the error, by the words of their messages. */
const BY_MESSAGE: [RegExp, string][] = [
  [/(?<! not) to be .* \/\/ Object\.is equality/s, 'toBe'],
  [/ to strictly equal /, 'toStrictEqual'],
  [
    / to deeply equal |^expected a thrown (?:error to be|value to equal) |error to match asymmetric matcher$/,
    'toEqual',
  ],
  [/ to match object /, 'toMatchObject'],
  [/ to deep equally contain /, 'toContainEqual'],
  [/ call to have been called with /, 'toHaveBeenLastCalledWith'],
  [/ to have property ".*" with value /, 'toHaveProperty'],
  [/^Snapshot `.*` mismatched/s, 'toMatchSnapshot'],
  [/['"] to (?:contain|match) ['"]| to throw error including /, 'toContain'],
];

const assertionOn = (received: unknown, flags?: object, assert?: (pass: boolean) => void) => ({
  __flags: { object: received, ...flags },
  _obj: received,
  assert: assert ?? (() => undefined),
});

const returning = (value: unknown) =>
  Object.assign(() => value, {
    _isMockFunction: true,
    getMockName: () => '',
    mock: { results: [{ type: 'return', value }] },
  });

export class VitestExpect {
  readonly equalities: Equalities;

  constructor(
    private readonly registry: Registry,
    globals: object,
  ) {
    const expect = read(globals, Symbol.for('expect-global')) as {
      anything(): { getMatcherContext(): MatcherContext };
    };
    const { equals, customTesters, utils } = expect.anything().getMatcherContext();
    const by = (equal: Equality['equal']): Equality => ({
      equal,
      isTested: testedBy(customTesters, equals),
      messageOf: (matcher, received) => this.#messageOf(matcher, received),
    });
    const testers = [...customTesters, utils.iterableEquality];
    this.equalities = {
      toEqual: by((received, expected) => equals(received, expected, testers)),
      toMatchObject: by((received, expected) => equals(received, expected, [...testers, utils.subsetEquality])),
      // The testers of these are not exported, or differ between versions.
      toStrictEqual: by((received, expected) => this.#passes('toStrictEqual', received, expected)),
      toContainEqual: by((received, expected) => this.#passes('toContainEqual', [received], expected)),
      toHaveProperty: by((value, expected) => this.#passes('toHaveProperty', { value }, 'value', expected)),
      toHaveReturnedWith: by((value, expected) => this.#passes('toHaveLastReturnedWith', returning(value), expected)),
    };
  }

  /** The equality of the chai that Vitest is built on. A method that returns nothing gives a real assertion, which has it. */
  get chaiEquals(): unknown {
    const next = this.registry.matchers.toEqual?.call(assertionOn(0), 0);
    return read(read(next, '__flags'), 'eql');
  }

  /** For a matcher that is failing now with `message`. Only those of mocks have a comparison in that. */
  claimOfCall(call: MatcherCall, message: string): Statement | undefined {
    const claim = claimOf(call, this.equalities);
    return claim && { ...claim, text: claim.kind === 'call' || claim.kind === 'result' ? message : undefined };
  }

  claimOfError(error: object): Statement | undefined {
    const message = readString(error, 'message')?.slice(0, 2_000) ?? '';
    const [received, expected] = [read(error, 'actual'), read(error, 'expected')];
    const [, name] = BY_MESSAGE.find(([words]) => words.test(message)) ?? [];
    if (!name || !('expected' in error)) return undefined;
    // The error has the property's value, and not its owner.
    if (name === 'toHaveProperty') return claimOf({ name, received, args: [[], expected] }, this.equalities);
    if (name !== 'toHaveBeenLastCalledWith') return claimOf({ name, received, args: [expected] }, this.equalities);
    const isCall = Array.isArray(received) && Array.isArray(expected);
    return isCall
      ? claimOf({ name, received: { mock: { calls: [received] } }, args: expected }, this.equalities)
      : undefined;
  }

  #passes(name: string, received: unknown, ...args: unknown[]): boolean {
    let verdict: boolean | undefined;
    this.registry.matchers[name]?.apply(
      assertionOn(received, {}, (pass) => (verdict = !!pass)),
      args,
    );
    if (verdict === undefined) throw new TypeError(`${name} gave no verdict`);
    return verdict;
  }

  #messageOf(matcher: object, received: unknown): string | undefined {
    const custom = customMatcher(matcher);
    try {
      if (custom)
        this.registry.matchers[custom.name]?.apply(assertionOn(received, { negate: custom.isNot }), custom.args);
      return undefined;
    } catch (error) {
      return readString(error, 'message');
    }
  }
}
