// Notices a failed assertion while the test's frame is still on the stack. Jest's `expect` and chai both call
// `Error.captureStackTrace` with their finished error at that moment. Until then this is all of the feature that is loaded.
import { attempt } from '../../base/safely.js';
import { ANNOUNCE_KEY, valuesModeIn, type Readout, type ValuesMode } from '../../failure/values.js';
import { loadBuilt, readFile } from '../load.js';
import { sitesOf, unreadStack, type Formatter, type Position } from '../track/traces.js';
import { classOf, dataOf, isPlainlyReadable, types } from './inert.js';
import { hasOtherDebugger, watchDebuggers } from './other-debuggers.js';
import { isOwnFile } from './own-file.js';
import type { Reader } from './reader.js';

/** Values may cost one test file 0.2 s. This is less, since the last read may take longer than the one before. */
const BUDGET_MS = 175;
const FRAMES = 30;
const MOST_RECENT = 100;
const ASSERTION = /^(?:Jest|_)?AssertionError$/;
// Libraries that call an assertion and catch its error, which is no failure yet.
const CATCHING_FUNCTION = /^(?:checkCallback|waitFor\w*|waitUntil|check|toThrow\w*|assertThrows)$/;
const CATCHING_FILE =
  /[\\/](?:fast-check|wait-for-expect|p-retry|async-retry)[\\/]|[\\/]dist[\\/](?:esm|cjs)[\\/]matchers\.js$/;

// Taken before a test can fake it.
const now = performance.now.bind(performance);
/** Kept for the process, since under Jest each test file has an `Assertions` of its own. */
let hasRead = false;

export interface Settings {
  /** The test's global object. */
  globals: typeof globalThis;
  formatter: Formatter;
  /** For a runner that catches some errors itself: how many each running test has so far. */
  errorCounts?: () => Map<object, number>;
  /** Where the reporter is in this process. Otherwise the environment tells. */
  mode?: ValuesMode;
}

/** V8 hides the frames down to such a function. Given anything else, it hides its own caller's alone. */
const marksFrame = (value: unknown) =>
  typeof value === 'function' && !types.isProxy(value) && !String(dataOf(value, 'name')).startsWith('bound ');

/** The values of the assertions that fail in one realm. It holds their text only. */
export class Assertions {
  /** Set while no failure would be reported, so that none spends the budget. */
  isResting = false;
  readonly #readouts = new WeakMap<object, { readout: Readout; place?: string }>();
  /**
   * The places of the assertions that were read and have failed no test, each with the sum of `errorCounts` at that time.
   * If the count is no higher at the next failure there, the error is being caught, and is not read again.
   */
  readonly #unclaimed = new Map<string, number>();
  /** For a matcher of ours under Vitest, whose error is made only after it has returned. */
  #latestMatcher = {};
  /** The last errors, each with its message and the `errorCounts` before it. Unread ones are listed too, so that none gets another's values. */
  readonly #recent: { message: unknown; counts: Map<object, number>; readout?: Readout; place?: string }[] = [];
  #reader?: Reader;
  #testFile = '';
  #spent = 0;
  #nextCost = 0;
  /** A test of this file has failed with its values unread for lack of time, so the rest need not be looked at. */
  #isOverBudget = false;
  #stopListening?: () => void;

  /** Call it before the tests load. */
  constructor(private readonly settings: Settings) {
    attempt(() => this.#mode() !== 'off' && watchDebuggers());
  }

  /** Call it before each test. */
  enter(testFile: string): void {
    if (testFile === this.#testFile) return;
    const isFirst = !this.#testFile;
    [this.#testFile, this.#spent, this.#isOverBudget] = [testFile, 0, false];
    this.#unclaimed.clear();
    this.#recent.length = 0;
    const mode = this.#mode();
    // Turning the debugger off makes V8 forget its counts of coverage.
    if (!isFirst || mode === 'off' || process.env.NODE_V8_COVERAGE) return;
    try {
      if (mode === 'all') this.#readAll();
      else this.#listen();
    } catch {
      // Failures are reported without values.
    }
  }

  leave(): void {
    this.#stopListening?.();
  }

  /** The values for an error that has failed a test. */
  claim(error: unknown): Readout | undefined {
    if (!isPlainlyReadable(error)) return undefined;
    const isOfMatcher = classOf(error) === 'JestExtendError';
    const found = this.#readouts.get(error) ?? (isOfMatcher ? this.#readouts.get(this.#latestMatcher) : undefined);
    if (isOfMatcher) this.#latestMatcher = {};
    this.#unclaimed.delete(found?.place ?? '');
    this.#isOverBudget ||= found?.readout === 'over budget';
    return found?.readout;
  }

  /**
   * The same for a runner's copy of an error that it caught itself, as Vitest does for `expect.soft`. It is the last like
   * it that came while `test` had `index` errors.
   */
  claimCopy(
    { message, stack = '' }: { message: string; stack?: string },
    test: object,
    index: number,
  ): Readout | undefined {
    const found = this.#recent.findLast((each) => each.counts.get(test) === index && each.message === message);
    const readout = found?.readout;
    // The copy's stack must have the `file:line:column` at which the values were read.
    if (Array.isArray(readout) && !stack.includes(/[^\\/]*\d(?=\)?$)/.exec(readout[0]?.at ?? '')?.[0] ?? '\0'))
      return undefined;
    this.#unclaimed.delete(found?.place ?? '');
    return readout;
  }

  #mode(): ValuesMode {
    const { env } = this.settings.globals.process ?? process;
    return this.settings.mode ?? valuesModeIn(env.FAILSITE_VALUES) ?? 'assertions';
  }

  #keep(error: object, readout: Readout | undefined, place?: string): void {
    if (readout) this.#readouts.set(error, { readout, place });
    const counts = this.settings.errorCounts?.();
    if (counts && this.#recent.push({ message: dataOf(error, 'message'), counts, readout, place }) > MOST_RECENT)
      this.#recent.shift();
  }

  #load(): Reader | undefined {
    if (hasOtherDebugger()) return undefined;
    const { globals, formatter } = this.settings;
    return (this.#reader ??= new (loadBuilt('values') as { Reader: typeof Reader }).Reader({
      globals,
      formatter,
      readFile,
    }));
  }

  #readAll(): void {
    const restart = () => {
      this.#reader?.stop();
      // An error that is thrown again keeps the values of its first throw.
      this.#load()?.readAtThrows(
        () => this.#testFile,
        (error, read) => (this.#readouts.has(error) ? undefined : this.#keep(error, read())),
      );
    };
    const debuggers = Object.assign(watchDebuggers(), { onChange: restart });
    this.#stopListening = () => {
      Reflect.deleteProperty(debuggers, 'onChange');
      this.#reader?.stop();
    };
    restart();
  }

  #listen(): void {
    const { globals } = this.settings;
    const failed = (error: object = (this.#latestMatcher = {})) => {
      try {
        this.#read(error, failed);
      } catch {
        // The failure is reported without values.
      }
    };
    function apply(capture: (...args: unknown[]) => void, self: unknown, [error, above]: unknown[]): void {
      // Jest also makes an error in advance, with no message, for a matcher that is async.
      if (
        isPlainlyReadable(error) &&
        types.isNativeError(error) &&
        ASSERTION.test(classOf(error)) &&
        dataOf(error, 'message')
      )
        failed(error);
      capture.call(self, error, marksFrame(above) ? above : apply);
    }
    // eslint-disable-next-line @typescript-eslint/unbound-method -- the proxy passes its `this` on
    const original = globals.Error.captureStackTrace;
    const proxy = (globals.Error.captureStackTrace = new Proxy(original, { apply }));
    Object.defineProperty(globals, ANNOUNCE_KEY, { value: failed, configurable: true });
    this.#stopListening = () => {
      // A test may have frozen `Error`, or taken it away.
      attempt(() => globals.Error.captureStackTrace === proxy && (globals.Error.captureStackTrace = original));
      Reflect.deleteProperty(globals, ANNOUNCE_KEY);
    };
  }

  /** The user's frames on the stack; none where a library is about to catch the error. */
  #ownFrames(above: () => void): Position[] {
    const own: Position[] = [];
    for (const site of sitesOf(unreadStack(above, FRAMES)).filter((each) => !each.isAsync())) {
      const [file, name] = [site.getScriptNameOrSourceURL() ?? '', site.getFunctionName() ?? ''];
      // A pause makes V8 describe each frame's `this`, which for an error runs its getters.
      if (isOwnFile(file, this.#testFile) && site.getTypeName()?.endsWith('Error')) return [];
      if (isOwnFile(file, this.#testFile))
        own.push({ name, file, line: site.getLineNumber() ?? 0, column: site.getColumnNumber() ?? 0 });
      else if (own.length > 0 && (CATCHING_FUNCTION.test(name) || CATCHING_FILE.test(file))) return [];
    }
    return own;
  }

  #read(error: object, above: () => void): void {
    if (this.isResting || this.#readouts.has(error)) return;
    if (this.#isOverBudget) return this.#keep(error, 'over budget');
    const start = now();
    const frames = this.#ownFrames(above);
    const place = frames.map(({ file, line, column }) => `${file}:${line}:${column}`).join();
    if (!place) return;
    const count = [...(this.settings.errorCounts?.().values() ?? [])].reduce((sum, each) => sum + each, 0);
    if (count <= (this.#unclaimed.get(place) ?? -1)) return this.#keep(error, undefined, place);
    this.#unclaimed.set(place, count);
    if (this.#spent + this.#nextCost > BUDGET_MS) return this.#keep(error, 'over budget', place);
    const reader = this.#load();
    const isWorthIt = reader?.isWorthReading(frames);
    const readStart = now();
    const readout = isWorthIt ? reader?.readNow(this.#testFile) : undefined;
    this.#spent += now() - start;
    // The first read in a process costs about three times as much as the next.
    if (readout) [this.#nextCost, hasRead] = [(now() - readStart) / (hasRead ? 1 : 3), true];
    this.#keep(error, readout, place);
  }
}
