// Jest's `expect`, under any runner. Its matchers are plain functions, so each can be asked again about any two values.
// Neither they nor the variables of the paused frame are public. Without them, a failure keeps the runner's own text.
import { stripColors } from '../../base/clean-text.js';
import { read, readString } from '../../base/safely.js';
import type { Equality } from '../../compare/index.js';
import type { Statement } from '../../failure/explain.js';
import { claimOf, type Equalities, type MatcherCall } from './matchers.js';
import { customMatcher, testedBy, type Equals, type Registry } from './registry.js';

interface Result {
  pass: boolean;
  message(): string;
}

const BUILT_IN = Symbol.for('$$jest-internal-matcher');

/** `toThrow` has its operands in its message alone. */
const THROWN_TEXT = /\.toThrow.*\n\nExpected substring: "(.*)"\nReceived message: +"(.*)"$/m;

/** The frame that has a failed matcher's operands, and the expression that gives them there. */
export const JEST_FRAME = { name: /^throwingMatcher$/, operands: '({ received: actual, args, isNot })' };

export class JestExpect {
  readonly equalities: Equalities;

  constructor(private readonly registry: Registry) {
    const testers = registry.customEqualityTesters ?? [];
    // Jest hands its `equals` to a tester.
    let equals: Equals | undefined;
    const taking = function (this: { equals?: Equals }) {
      equals = this.equals;
    };
    this.#run('toEqual', [0, 0], { customTesters: [taking] });
    const by = (name: string): Equality => ({
      // `toMatchObject` takes objects only.
      equal: (received, expected) => this.#run(name, [{ value: received }, { value: expected }]).pass,
      isTested: testedBy(testers, equals),
      messageOf: (matcher, received) => this.#messageOf(matcher, received),
    });
    this.equalities = {
      toEqual: by('toEqual'),
      toStrictEqual: by('toStrictEqual'),
      toMatchObject: by('toMatchObject'),
    };
  }

  /** For a matcher that is failing now with `message`. */
  claimOfCall(call: MatcherCall, message: string): Statement | undefined {
    const claim = this.#isBuiltIn(call.name) ? claimOf(call, this.equalities) : undefined;
    return claim && { ...claim, text: message };
  }

  /** `toBe`, `toEqual`, `toStrictEqual` and snapshots leave their operands on the error. */
  claimOfError(error: object): Statement | undefined {
    const result = read(error, 'matcherResult');
    const [name = '', text = ''] = [readString(result, 'name'), readString(result, 'message')];
    const [received, expected] = [read(result, 'actual'), read(result, 'expected')];
    if (read(result, 'pass') !== false) return undefined;
    const [, sought, said] = (THROWN_TEXT.exec(stripColors(text.slice(0, 2_000))) ?? []).map((each) =>
      each.replace(/\\(.)/g, '$1'),
    );
    if (sought && said) return claimOf({ name: 'toContain', received: said, args: [sought] }, this.equalities);
    // A `finally` may have changed the values since. If they are as they were, the message comes out the same again.
    const withoutHint = (message: string) => message.slice(message.indexOf('\n'));
    const isCurrent = () => withoutHint(this.#run(name, [received, expected]).message()) === withoutHint(text);
    const isComparison = this.#isBuiltIn(name) && /^to(?:Be|Equal|StrictEqual)$/.test(name) && isCurrent();
    const claim =
      isComparison || name.endsWith('Snapshot')
        ? claimOf({ name, received, args: [expected] }, this.equalities)
        : undefined;
    return claim && { ...claim, text };
  }

  #isBuiltIn(name: string): boolean {
    return read(this.registry.matchers[name], BUILT_IN) === true;
  }

  #run(name: string, operands: unknown[], context?: object): Result {
    const { matchers, state, customEqualityTesters: customTesters = [] } = this.registry;
    const given = context ?? { customTesters, isNot: false, promise: '', expand: read(state, 'expand') };
    // `expect.extend` may have put a matcher of the user's in its place.
    if (!context && !this.#isBuiltIn(name)) throw new TypeError(`${name} is not Jest's own`);
    return matchers[name]?.apply(given, operands) as Result;
  }

  #messageOf(matcher: object, received: unknown): string | undefined {
    const custom = customMatcher(matcher);
    const context = () => (matcher as { getMatcherContext(): object }).getMatcherContext();
    return custom && this.#run(custom.name, [received, ...custom.args], context()).message();
  }
}
