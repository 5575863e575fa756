// Notices a failed assertion while the test's frame is still on the stack. Jest's `expect` and chai both call
// `Error.captureStackTrace` with their finished error at that moment. For those that do not, see setters.ts.
import { attempt } from '../../base/safely.js';
import type { Explanation } from '../../failure/differences.js';
import {
  ANNOUNCE_KEY,
  MATCHER_KEY,
  MOST_READS,
  type MatcherFailure,
  type Readout,
  type ValuesMode,
} from '../../failure/values.js';
import { classOf, dataOf, isNativeError, isPlainlyReadable, isProxy } from '../../show/inert.js';
import { Secrets, SECRETS_KEY } from '../../show/secrets.js';
import { Explainer, operandsIn, type Operands } from '../operands/explainer.js';
import { isHeard, otherSessions } from '../sessions.js';
import { sitesOf, unreadStack, type TestFile } from '../stacks.js';
import { callersIn, isCalledByUser } from './callers.js';
import { Reader } from './reader.js';
import { RunningTests } from './running-tests.js';
import { onLateJestAssertion, onNodeAssertion } from './setters.js';

const FRAMES = 50;
/** How many failed attempts of `waitFor` are read in one file. */
const MOST_POLLS = 2_000;
const MOST_RECENT = 1_000;
const ASSERTION = /^(?:Jest|_)?AssertionError$/;

/** V8 hides the frames down to such a function. Given anything else, it hides its own caller's alone. */
const marksFrame = (value: unknown) =>
  typeof value === 'function' && !isProxy(value) && !String(dataOf(value, 'name')).startsWith('bound ');

/** What is read of an assertion as it fails. */
export interface Reading {
  values?: Readout;
  explanation?: Explanation;
}

/** The values and operands of the assertions that fail in one test file. It holds their text only. */
export class Assertions {
  readonly tests = new RunningTests();
  readonly explainer: Explainer;
  readonly #readouts = new WeakMap<object, Readout>();
  /** The secrets that were found beside each error. */
  readonly #secrets = new WeakMap<object, Set<string>>();
  /** For a matcher of ours under Vitest, whose error is made only after it has returned. */
  #latestMatcher = {};
  /** The last errors, each with its message and the `errorCounts` before it. Unread ones are listed too, so that none gets another's values. */
  readonly #recent: { message: unknown; counts: Map<object, number>; reading: Reading }[] = [];
  readonly #reader: Reader;
  #reads = 0;
  #polls = 0;
  readonly #undo: (() => void)[] = [];

  constructor(
    private readonly file: TestFile,
    private readonly mode: ValuesMode,
    private readonly errorCounts?: () => Map<object, number>,
  ) {
    this.#reader = new Reader(file);
    this.explainer = new Explainer(file);
    try {
      this.#define(MATCHER_KEY, (failure: MatcherFailure) =>
        this.explainer.matcherFailed(failure, this.secretsOf(undefined)),
      );
      // Bun has no debugger on the test's thread, and its stacks would show our hook.
      if (mode === 'off' || process.versions.bun) return;
      this.#define(SECRETS_KEY, (error: object) => this.#knownFor(error));
      this.#listen();
      if (mode === 'all') this.#readAll();
    } catch {
      // Failures are reported without values.
    }
  }

  /** The test file has ended. */
  close(): void {
    for (const undo of this.#undo.splice(0)) attempt(undo);
    attempt(() => this.#reader.close());
  }

  /** What is known to be secret for the report of `error`. */
  secretsOf(error: unknown): Secrets {
    const envs = [process.env, dataOf(dataOf(this.file.globals, 'process'), 'env')];
    return new Secrets(envs, isPlainlyReadable(error) ? this.#knownFor(this.#keyOf(error)) : undefined);
  }

  /** The values for an error that has failed a test. */
  claim(error: unknown): Readout | undefined {
    if (!isPlainlyReadable(error)) return undefined;
    const key = this.#keyOf(error);
    if (key === this.#latestMatcher) this.#latestMatcher = {};
    const readout = this.#readouts.get(key);
    // This test has failed, so a stall now harms none, and the next one that fails in a `waitFor` has its values.
    const isSafe = this.tests.isFailureFinal && !isHeard('Debugger.paused');
    if (readout === 'unread' && isSafe) attempt(() => this.#reader.turnOn());
    return readout;
  }

  /**
   * The same for a runner's copy of an error that it caught itself, as Vitest does for `expect.soft`. It is the last like
   * it that came while `test` had `index` errors.
   */
  claimCopy({ message, stack = '' }: { message: string; stack?: string }, test: object, index: number): Reading {
    const alike = this.#recent.filter((each) => each.counts.get(test) === index && each.message === message);
    const { values } = alike.at(-1)?.reading ?? {};
    // The copy's stack must have the `file:line:column` at which the values were read.
    const place = Array.isArray(values) ? (/[^\\/]*\d(?=\)?$)/.exec(values[0]?.at ?? '')?.[0] ?? '\0') : '';
    return {
      values: stack.includes(place) ? values : undefined,
      explanation:
        alike.findLast(({ reading }) => reading.explanation)?.reading.explanation ??
        this.explainer.ofMatcherCopy(message),
    };
  }

  #keyOf(error: object): object {
    return classOf(error) === 'JestExtendError' && !this.#readouts.has(error) ? this.#latestMatcher : error;
  }

  #knownFor(error: object): Set<string> {
    const known = this.#secrets.get(error) ?? new Set<string>();
    this.#secrets.set(error, known);
    return known;
  }

  #define(key: symbol, value: unknown): void {
    const { globals } = this.file;
    Object.defineProperty(globals, key, { value, configurable: true });
    this.#undo.push(() => Reflect.deleteProperty(globals, key));
  }

  #keep(error: object, reading: Reading): void {
    if (reading.values) this.#readouts.set(error, reading.values);
    const counts = this.errorCounts?.();
    if (counts && this.#recent.push({ message: dataOf(error, 'message'), counts, reading }) > MOST_RECENT)
      this.#recent.shift();
  }

  /** V8 tells every debugger of a pause, so there is none while the tests have a debugger of their own. */
  #readAll(): void {
    let isReading = false;
    const update = () => {
      const mayRead = !isHeard('Debugger.paused');
      if (mayRead === isReading) return;
      isReading = mayRead;
      if (!isReading) return this.#reader.stopReadingAtThrows();
      // An error that is thrown again keeps the values of its first throw.
      this.#reader.readAtThrows(
        (error, read) => this.#readouts.has(error) || this.#keep(error, { values: read(this.secretsOf(error)) }),
      );
    };
    const others = Object.assign(otherSessions(), { onChange: update });
    this.#undo.push(() => Reflect.deleteProperty(others, 'onChange'));
    update();
  }

  #listen(): void {
    const { Error: Class } = this.file.globals;
    const failed = (given?: object, isWanted?: (sites: NodeJS.CallSite[]) => boolean) => {
      // A matcher of ours has no error yet under Vitest, so an empty object stands for it.
      const error = given ?? (this.#latestMatcher = {});
      try {
        const sites = this.#readouts.has(error) ? undefined : sitesOf(unreadStack(failed, FRAMES));
        if (sites && (isWanted?.(sites) ?? true)) this.#keep(error, this.#read(error, sites));
      } catch {
        // The failure is reported without values.
      }
    };
    function apply(capture: (...args: unknown[]) => void, self: unknown, [error, above]: unknown[]): void {
      // Jest also makes an error in advance, with no message, for a matcher that is async.
      if (isNativeError(error) && ASSERTION.test(classOf(error)) && dataOf(error, 'message')) failed(error);
      capture.call(self, error, marksFrame(above) ? above : apply);
    }
    this.#define(ANNOUNCE_KEY, failed);
    this.#undo.push(onNodeAssertion((error) => failed(error, (sites) => isCalledByUser(sites, this.file.testFile))));
    this.#undo.push(onLateJestAssertion(this.file, failed));
    // eslint-disable-next-line @typescript-eslint/unbound-method -- the proxy passes its `this` on
    const original = Class.captureStackTrace;
    const proxy = (Class.captureStackTrace = new Proxy(original, { apply }));
    this.#undo.push(() => Class.captureStackTrace === proxy && (Class.captureStackTrace = original));
  }

  /** The first read of a file stalls the thread, so each needs proof that no test can be the worse for it. */
  #read(error: object, sites: NodeJS.CallSite[]): Reading {
    this.explainer.notice(error, sites);
    const callers = this.tests.isFailureFinal && !isHeard('Debugger.paused') && callersIn(sites, this.file.testFile);
    if (!callers) return {};
    const { isLate } = callers;
    const plan = this.#reader.planPause(callers, this.tests.abandoned);
    // Under `'all'`, the values are read as the error is thrown.
    if (!plan || plan === 'unsafe') return plan && this.mode !== 'all' && !isLate ? { values: 'unread' } : {};
    if (plan.isPolled && ++this.#polls > MOST_POLLS) return {};
    if (!plan.isPolled && ++this.#reads > MOST_READS && this.mode !== 'all') return { values: 'over limit' };
    const [{ matcher }, secrets] = [plan, this.secretsOf(error)];
    let operands: Operands | undefined;
    const values = this.#reader.readNow(
      secrets,
      (frames) => (operands = matcher ? operandsIn(frames, error, matcher) : undefined),
    );
    return {
      values: isLate ? undefined : values,
      explanation:
        matcher && operands ? this.explainer.explainNow(error, matcher, { ...operands, isLate }, secrets) : undefined,
    };
  }
}
