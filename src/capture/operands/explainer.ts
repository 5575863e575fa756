// Finds what a failed assertion compared, in whichever library it was made, and has that explained.
import { attempt, readString } from '../../base/safely.js';
import { claimOfNodeAssert, claimOfOurs, strictEquality } from '../../failure/claims.js';
import type { Explanation } from '../../failure/differences.js';
import { explain, type Statement } from '../../failure/explain.js';
import type { MatcherFailure } from '../../failure/values.js';
import { classOf, isNativeError } from '../../show/inert.js';
import type { Secrets } from '../../show/secrets.js';
import type { TestFile } from '../stacks.js';
import type { PausedFrame } from '../values/pause.js';
import { CHAI_EQL, CHAI_FRAME, chaiEqualsFor, claimOfChai, claimOfInclude, THROWING_FRAME } from './chai.js';
import { JEST_FRAME, JestExpect } from './jest-expect.js';
import { THROWS, type MatcherCall } from './matchers.js';
import { registryIn } from './registry.js';
import { VitestExpect } from './vitest-expect.js';

/** What a matcher was given, as a pause finds it. */
export type Operands = Omit<MatcherCall, 'name'> & {
  isNot?: boolean;
  isDeep?: boolean;
  /** The pause had no frame of the user's, in which to look for secrets. */
  isLate?: boolean;
};

const MOST_MATCHER_FAILURES = 50;

const isOfJest = (error: object) => classOf(error) === 'JestAssertionError';

/** The operands of the matcher that is making `error`, from the `frames` of its library. It may have called another. */
export function operandsIn(frames: PausedFrame[], error: object, matcher: string): Operands | undefined {
  const { name, operands } = THROWS.test(matcher) ? THROWING_FRAME : isOfJest(error) ? JEST_FRAME : CHAI_FRAME;
  return frames.findLast(({ position }) => name.test(position.name))?.evaluate(operands) as Operands | undefined;
}

/** It serves one test file. */
export class Explainer {
  /** For the errors whose operands were at hand only as they were thrown. */
  readonly #known = new WeakMap<object, Explanation | undefined>();
  /** The same after `resolves` or `rejects`. These withhold more, so they serve only if the error has no operands. */
  readonly #late = new WeakMap<object, Explanation | undefined>();
  /** For `.not.toThrow()`, what was thrown. */
  readonly #unwanted = new WeakMap<object, unknown>();
  readonly #ofChai = new WeakSet<object>();
  /** A matcher of ours is done before its error is made, so the two are matched by the message. */
  readonly #ofMatchers: { message: string; explanation?: Explanation }[] = [];

  constructor(private readonly file: TestFile) {}

  /** An assertion is making `error`, beneath these frames. */
  notice(error: object, sites: NodeJS.CallSite[]): void {
    if (sites.some((site) => site.getFunctionName() === CHAI_EQL)) this.#ofChai.add(error);
  }

  /** The matcher `name` is failing with `error`, which is sure to fail the test. */
  explainNow(
    error: object,
    name: string,
    { isNot, isDeep = false, isLate, ...call }: Operands,
    secrets: Secrets,
  ): Explanation | undefined {
    if (THROWS.test(name)) return void this.#unwanted.set(error, call.received);
    const message = readString(error, 'message') ?? '';
    const statement = () => {
      const claim = name.startsWith('to')
        ? this.#expect()?.claimOfCall({ name, ...call }, message)
        : claimOfInclude(call.received, call.args[0], isDeep, this.#chaiEquals());
      return claim && { ...claim, shown: isLate ? message : undefined };
    };
    const explanation = isNot ? undefined : this.#explain(statement, secrets);
    (isLate ? this.#late : this.#known).set(error, explanation);
    return explanation;
  }

  /** The error that made an assertion fail by being thrown, where the assertion's own error has only its message. */
  thrownBefore(error: object): unknown {
    const thrown = this.#unwanted.get(error);
    return isNativeError(thrown) ? thrown : undefined;
  }

  /** A matcher from `defineMatchers` has written its message. */
  matcherFailed({ message, compared }: MatcherFailure, secrets: Secrets): void {
    const statement = (): Statement | undefined => {
      const equality = compared && this.#strictEquality();
      return equality && { kind: 'equals', ...compared, equality };
    };
    const explanation = this.#explain(statement, secrets);
    if (this.#ofMatchers.push({ message, explanation }) > MOST_MATCHER_FAILURES) this.#ofMatchers.shift();
  }

  /** For a runner's copy of a matcher's error. Another failure with the same words may have come since. */
  ofMatcherCopy(message: string): Explanation | undefined {
    const [first, ...others] = this.#ofMatchers.filter((each) => each.message && message.endsWith(each.message));
    return others.length === 0 ? first?.explanation : undefined;
  }

  /** For an error that has failed a test, or is within one that has. */
  explanationOf(error: object, secrets: Secrets): Explanation | undefined {
    if (this.#known.has(error)) return this.#known.get(error);
    const message = /^Jest(?:Assertion|Extend)Error$/.test(classOf(error)) ? readString(error, 'message') : undefined;
    const ofMatcher = this.#ofMatchers.findLast((each) => each.message && message?.includes(each.message));
    if (ofMatcher) return ofMatcher.explanation;
    return this.#explain(() => this.#claimOf(error), secrets) ?? this.#late.get(error);
  }

  #explain(find: () => Statement | undefined, secrets: Secrets): Explanation | undefined {
    return attempt(() => {
      const statement = find();
      return statement && explain(statement, secrets);
    });
  }

  /** The user may add testers at any time, so this is looked up for each failure. */
  #expect(): JestExpect | VitestExpect | undefined {
    const { globals } = this.file;
    const registry = registryIn(globals);
    return (
      registry &&
      attempt(() =>
        Symbol.for('expect-global') in globals ? new VitestExpect(registry, globals) : new JestExpect(registry),
      )
    );
  }

  #strictEquality() {
    return this.#expect()?.equalities.toStrictEqual ?? strictEquality();
  }

  #chaiEquals(): unknown {
    const expect = this.#expect();
    return expect instanceof VitestExpect ? expect.chaiEquals : chaiEqualsFor(this.file.testFile);
  }

  #claimOf(error: object): Statement | undefined {
    const isAssertion = isOfJest(error) || 'expected' in error;
    if (!isAssertion) return undefined;
    const expect = this.#expect();
    const ofExpect = () =>
      isOfJest(error) === expect instanceof JestExpect && !this.#ofChai.has(error)
        ? expect?.claimOfError(error)
        : undefined;
    const ofChai = () => ('showDiff' in error ? claimOfChai(error, () => this.#chaiEquals()) : undefined);
    return claimOfNodeAssert(error) ?? claimOfOurs(error, this.#strictEquality()) ?? ofExpect() ?? ofChai();
  }
}
