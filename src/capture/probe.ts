import { attempt, isObject, readString } from '../base/safely.js';
import { describeThrown } from '../failure/describe.js';
import type { FailureRecord } from '../failure/record.js';
import { settingsUnder, type ProbeSettings } from '../options/probe-settings.js';
import { Secrets } from '../show/secrets.js';
import { announcing, type Body } from './announce.js';
import { deepStack, keepDeepStacks } from './deep-stacks.js';
import { pendingFakeTimers } from './fake-timers.js';
import { Logs, type LogListener } from './logs.js';
import { observe, soon, type AnyPromise } from './promises.js';
import { otherSessions } from './sessions.js';
import { currentFormatter, ownLinesOf, unreadStack, type TestFile, type UnreadStack } from './stacks.js';
import type { Caller, Wrapping } from './track/calling.js';
import { Overdue } from './track/overdue.js';
import { Watches } from './track/watches.js';
import { Assertions, type Reading } from './values/assertions.js';
import type { RunningTest } from './values/running-tests.js';

/** What the probe needs to know of a runner. */
export interface Runner {
  /** The tests' global object. The probe itself runs in Node's main context. */
  globals: typeof globalThis;
  /** For Jest itself: the class of the errors of its `expect`. */
  JestError?: unknown;
  /** Matches the message of its error for a timeout. */
  timeout: RegExp;
  /** It draws the diff of an error that asks for one with `showDiff`. */
  drawsDiffs?: boolean;
  /** Its own report says which of node:assert's two values is the actual one, so ours must. */
  namesOperands?: boolean;
  /** It may edit an error before it reads `stack`. The first read fixes that text, so ours waits for `dropped`. */
  readsErrorsLate?: boolean;
  /** For a runner that keeps only ten frames of a stack: the text of its frame beneath all of a body's. */
  bottomFrame?: string;
  /** For a runner that catches some errors itself, as for `expect.soft`: how many each running test has so far. */
  errorCounts?: () => Map<object, number>;
  /** Our worker loads before the user's `--require`, which may yet install source maps. */
  mapsLate?: boolean;
  /** For a runner that does not tell a reporter what each test logged. */
  logs?: LogListener;
  /** How many fake timers are pending, where they are not those of @sinonjs/fake-timers. */
  countTimers?: () => number | undefined;
}

/** How an error came. */
export interface Cause {
  /** The body that was running, if that is known. */
  key?: object;
  /** The title of the test, if that body is its own function. */
  title?: string;
  /** The body did not throw the error, and may still be waiting. */
  isOutside?: boolean;
  /** The error is an uncaught exception or an unhandled rejection. */
  isStray?: boolean;
}

/** What the probe can tell of an error. The worker adds what only it knows. */
type Findings = Pick<
  FailureRecord,
  'thrown' | 'waiting' | 'values' | 'isTimeout' | 'isStray' | 'hasDomLimit' | 'follows'
>;

// Taken before a test can spy on it.
const { apply } = Reflect;

/**
 * All that failsite learns in the test process. A runner's worker makes one before any test file loads, and tells it
 * when a file, a test and a body start, fail and end. It names each body by a `key`, which may be any object.
 */
export class Probe {
  readonly #settings: ProbeSettings;
  #tracks: boolean;
  readonly #runner: Runner;
  #file: TestFile;
  #assertions?: Assertions;
  readonly #logs?: Logs;
  readonly #watches = new Watches();
  readonly #overdue = new Overdue();
  #test?: object;
  /** What is left to read of each error, under `readsErrorsLate`. */
  readonly #unread = new Map<unknown, (() => void)[]>();

  constructor(settings: ProbeSettings, runner: Runner) {
    this.#settings = settings;
    this.#runner = runner;
    this.#tracks = settings.tracks;
    this.#logs = runner.logs && new Logs(runner.logs);
    this.#file = { testFile: '', globals: runner.globals, JestError: runner.JestError, formatter: currentFormatter() };
    attempt(otherSessions);
  }

  /** The bodies that run next are those of `testFile`, which has loaded. Saying so again does nothing. */
  fileStarts(testFile: string): void {
    if (this.#assertions && this.#file.testFile === testFile) return;
    this.fileEnds();
    this.#file = { ...this.#file, testFile, ...(this.#runner.mapsLate && { formatter: currentFormatter() }) };
    const { tracks, values } = settingsUnder(this.#env, this.#settings);
    this.#tracks = tracks;
    this.#assertions = new Assertions(this.#file, values, this.#runner.errorCounts);
    attempt(() => this.#logs?.listen());
  }

  fileEnds(): void {
    this.#assertions?.close();
    this.#logs?.stop();
    this.#assertions = this.#test = undefined;
    this.#overdue.clear();
    for (const error of this.#unread.keys()) this.dropped(error);
  }

  /** A test starts, with its hooks. By default, the debugger comes on only where no running test can still pass. */
  testStarts(test: RunningTest): void {
    this.#assertions?.tests.start(test);
    // Vitest's worker says so again for each of the test's hooks.
    if (this.#test !== test.key) this.#overdue.testStarts();
    this.#test = test.key;
  }

  /** `body` for the runner to call in its place, with `before` run first. No frame of ours is beneath it. */
  announced(body: Body, before: () => void): Body {
    return announcing(body, () => attempt(before));
  }

  /** `body` for the runner to call in its place, so that each call is followed. Give its `file` if that is no test file. */
  followed(key: object, body: Body, caller: Caller, file?: string): Body {
    return this.#tracks ? this.announced(body, () => this.follow(key, body, caller, file)) : body;
  }

  /** The runner is about to call `body`, with nothing in between. */
  follow(key: object, body: Body, caller: Caller, testFile = this.#file.testFile): void {
    // An async function's own promise is its first, and is made on no line that waits.
    const wrappers = body.constructor.name === 'AsyncFunction' ? 1 : 0;
    if (this.#tracks) this.#watches.add(key, { ...this.#file, testFile }, { wrappers, caller }).start();
  }

  /**
   * Calls `body` for a runner that lets its worker do so, and follows it. The call is from a microtask, so that no frame
   * of ours is beneath it. `settled` hears of the end before the runner does, and must not throw.
   * Each call needs a `key` of its own.
   */
  call(
    key: object,
    body: Body,
    args: unknown[],
    wrapping: Wrapping,
    settled: (failure?: { error: unknown }) => void,
  ): AnyPromise {
    const watch = this.#watches.add(key, this.#file, wrapping);
    if (this.#tracks && this.#runner.bottomFrame) keepDeepStacks(this.#file);
    const called = this.#tracks ? announcing(body, () => watch.start()) : body;
    const result = soon(apply.bind(undefined, called, undefined, args));
    const end = (failure?: { error: unknown }) => {
      watch.stop();
      settled(failure);
      this.ended(key);
    };
    observe(
      result,
      () => end(),
      (error) => end({ error }),
    );
    return result;
  }

  /** The keys of the bodies that are being followed. One that was too long to follow is not among them. */
  get waitingBodies(): object[] {
    return this.#watches.openKeys;
  }

  /** The runner has taken note of `error`. One body may fail many tests, as `beforeAll` does, so it is not forgotten yet. */
  failed(error: unknown, { key, title = '', isOutside = false, isStray }: Cause): Findings {
    const { globals, timeout, countTimers } = this.#runner;
    const isTimeout = timeout.test((typeof error === 'string' ? error : readString(error, 'message')) ?? '');
    const isSuspended = isTimeout || isOutside;
    // The runner goes on to the next test, while this body may still be running.
    if (isTimeout || isStray) this.#assertions?.tests.abandoned.push(title);
    const watch = this.#watches.of(key);
    const waiting = {
      ...(watch?.waiting(error, isSuspended) ?? { stacks: [] }),
      isByValue: !isSuspended && !isObject(error),
      fakeTimers: attempt(() => pendingFakeTimers(globals) ?? (isTimeout ? countTimers?.() : undefined)),
    };
    if (!isOutside) watch?.stop();
    const isOwn = isTimeout && title ? watch?.promiseTest() : undefined;
    if (isOwn) attempt(() => this.#overdue.add(title, isOwn));
    return {
      thrown: this.#describe(error),
      waiting,
      isTimeout,
      isStray,
      follows: this.#overdue.beside,
      values: this.#assertions?.claim(error),
      // A setup file may have told Testing Library how much of the DOM to print.
      hasDomLimit: !!this.#env?.DEBUG_PRINT_LIMIT,
    };
  }

  /** The key of the test that is running, unless several are. */
  get onlyTest(): object | undefined {
    return this.#assertions?.tests.only;
  }

  /** The `key` that the logs of `owner` have, or will have. */
  logKeyOf(owner: object | undefined): string | undefined {
    return owner && this.#logs?.keyOf(owner);
  }

  /** What was read of an error that the runner caught itself, and has only a copy of. It is the `index`th of `test`. */
  readingOfCopy(copy: { message: string; stack?: string }, test: object, index: number): Reading {
    return this.#assertions?.claimCopy(copy, test, index) ?? {};
  }

  /** The runner has read all that it will of `error`, so the rest of its record is filled in. */
  dropped(error: unknown): void {
    for (const read of this.#unread.get(error) ?? []) read();
    this.#unread.delete(error);
  }

  /** Nothing more will be asked about this body. */
  ended(key: object): void {
    this.#watches.remove(key);
  }

  /** The stack beneath the running call of `fn`, for `linesOf`. */
  stackBeneath(fn: (...args: never[]) => unknown): UnreadStack {
    return unreadStack(fn);
  }

  /** The first frame of a stack or an error, and the others that are the user's; nothing if that makes fewer than `least`. */
  linesOf(holder: UnreadStack, least = 0): string {
    const { testFile, globals } = this.#file;
    // Each context has an `Error` of its own, and only the objects of ours are instances of our `Object`.
    return ownLinesOf(holder, holder instanceof Object ? Error : globals.Error, testFile, least);
  }

  /** An environment may give the tests a `process` of its own making, or none. */
  get #env(): NodeJS.ProcessEnv | undefined {
    return (this.#runner.globals as Partial<typeof globalThis>).process?.env;
  }

  #describe(error: unknown): Findings['thrown'] {
    const { drawsDiffs, namesOperands, readsErrorsLate, bottomFrame } = this.#runner;
    const later = (read: () => void) => this.#unread.set(error, [...(this.#unread.get(error) ?? []), read]);
    return describeThrown(error, {
      drawsDiffs,
      namesOperands,
      secrets: this.#assertions?.secretsOf(error) ?? new Secrets([process.env, this.#env]),
      explain: (each, secrets) => this.#assertions?.explainer.explanationOf(each, secrets),
      causeOf: (each) => this.#assertions?.explainer.thrownBefore(each),
      later: readsErrorsLate ? later : undefined,
      stackOf: (each, stack) =>
        !bottomFrame || stack.includes(bottomFrame) ? stack : deepStack(each, stack, this.#file),
    });
  }
}
