// Follows one test or hook from `await` to `await` with V8's promise hooks. docs/waiting-line.md has the method.
import type { HookCallbacks } from 'node:v8';

type AnyPromise = Promise<unknown>;
/** A stack that V8 has recorded, and formats only if it is read. */
type Trace = { stack?: string };

interface Made {
  promise: AnyPromise;
  /** For the promise of an `await` or a `then`, the one that it waits for. */
  parent?: AnyPromise;
}

/** One suspended `await` or `then`: `resumes` runs once `awaited` has settled. */
interface Link {
  resumes?: AnyPromise;
  awaited: AnyPromise;
  /** It is the test file's own function, so nothing deeper needs following. */
  isBody?: boolean;
  /** `awaited` was made before the slice that awaits it, so the line that made it is not the line that waits. */
  isOld?: boolean;
}

const FRAMES = 12;
const STACKS_BEFORE_PRUNING = 200;
const MOST_STACKS = 5_000;
// Also keeps the hooks from being what overflows the stack in an endless async recursion.
const MOST_STACKS_IN_A_SLICE = 2_000;
const MOST_PROMISES = 100_000;
const MOST_REJECTIONS = 16;
const TOP_FRAME = /^ +at (?!.*\bnode:).*:\d+:\d+/m;

const v8 = process.getBuiltinModule?.('node:v8') as typeof import('node:v8') | undefined;
// eslint-disable-next-line @typescript-eslint/unbound-method -- taken before a test can spy on it
const { then } = Promise.prototype;

const watches = new Set<Watch>();
const owners = new WeakMap<AnyPromise, Watch>();
/** The stretch of a watched body that is running now. */
let slice: { watch: Watch; made: Made[]; job?: AnyPromise; at: number; wrappers: number; resumed?: Link } | undefined;
let promisesSeen = 0;
let stopHooks: (() => void) | undefined;

/** Calls back when a native promise settles, and says whether `value` is one. Other reactions keep their order. */
export function observe(
  value: unknown,
  fulfilled: (() => void) | undefined,
  rejected: (reason: unknown) => void,
): boolean {
  try {
    // `then` would run a subclass's constructor.
    if ((value as AnyPromise | undefined)?.constructor.name !== 'Promise') return false;
    void then.call(value, fulfilled, rejected);
    return true;
  } catch {
    return false;
  }
}

/** Whether a new promise is one of the runner's first `wrappers`, or waits for one of them. */
function isWrapper(made: Made[], parent: AnyPromise | undefined, wrappers: number): boolean {
  for (let at = 0; at < wrappers; at++) if (!made[at] || made[at]?.promise === parent) return true;
  return false;
}

function onInit(promise: AnyPromise, parent?: AnyPromise): void {
  if (!slice) {
    if (++promisesSeen % 1024 === 0) for (const watch of watches) watch.checkBudget();
    return;
  }
  const { watch, made } = slice;
  if (slice.wrappers > 0 && isWrapper(made, parent, slice.wrappers)) {
    made.push({ promise, parent });
    return;
  }
  const limit = Error.stackTraceLimit;
  try {
    const trace: Trace = {};
    Error.stackTraceLimit = FRAMES;
    Error.captureStackTrace(trace, onInit);
    Error.stackTraceLimit = limit;
    watch.traces.set(promise, trace);
    if (made.push({ promise, parent }) > MOST_STACKS_IN_A_SLICE || ++watch.stacksTaken > MOST_STACKS) watch.giveUp();
  } catch {
    watch.giveUp();
  }
}

const hooks: HookCallbacks = {
  init: onInit,
  before: (promise) => owners.get(promise)?.enter(promise),
  after: (promise) => {
    if (slice?.job === promise) slice.watch.leave();
  },
};

/** The awaits that a slice ended with, outermost first. An async function's caller suspends just after it does. */
function trailingLinks(made: Made[]): Link[] {
  const links: Link[] = [];
  let outer = -1;
  for (let at = made.length - 1; at > outer; at--) {
    const { promise, parent } = made[at] as Made;
    const parentAt = made.findLastIndex((other) => other.promise === parent);
    if (!parent || (parentAt >= 0 && parentAt < outer)) break;
    links.push({ resumes: promise, awaited: parent, isOld: parentAt < 0 });
    if (parentAt < 0) break;
    outer = parentAt;
  }
  return links;
}

/** Where one run of a test or hook waits. */
export class Watch {
  traces = new WeakMap<AnyPromise, Trace>();
  stacksTaken = 0;
  /** The body has neither settled nor been failed by the runner. */
  isOpen = true;
  /** What is suspended now, outermost first. */
  #chain: Link[] = [];
  #rejections: { reason: unknown; traces: Trace[] }[] = [];
  readonly #promisesBefore = promisesSeen;
  readonly #fileName: string;

  constructor(testFile: string) {
    this.#fileName = testFile.replace(/.*[\\/]/, '');
  }

  /**
   * Starts the hooks. What runs until `called` is the body's first slice. The first `wrappers` promises are made
   * before any line of the body runs, so their stacks are not worth taking.
   */
  start(wrappers = 0): void {
    try {
      stopHooks ??= v8?.promiseHooks.createHook(hooks) as (() => void) | undefined;
    } catch {
      return;
    }
    if (!stopHooks) return;
    watches.add(this);
    slice = { watch: this, made: [], at: 0, wrappers };
  }

  /** The body has returned `result`, and the runner is about to wait for it. */
  called(result: unknown): void {
    if (slice?.watch !== this) return;
    // A body that made no promise has finished, or returned one whose line we cannot know.
    if (this.stacksTaken === 0) return this.stop();
    const isPending = slice.made.some(({ promise }) => promise === result);
    this.leave();
    if (isPending) this.#insert(0, [{ awaited: result as AnyPromise }]);
  }

  /** Stops following the outermost link, for a runner whose wrapper resumes at a timeout while the body still waits. */
  dropWrapper(): void {
    this.#chain.splice(this.#chain[0]?.resumes ? 0 : 1, 1);
  }

  /** A job of `promise` begins: a link resumes, or an awaited promise runs a callback or adopts another. */
  enter(promise: AnyPromise): void {
    // A test that timed out may go on running.
    if (!this.isOpen) return;
    const chain = this.#chain;
    const at = chain.findIndex((link) => link.resumes === promise);
    const resumed = chain[at];
    if (resumed) {
      chain.length = at;
      this.#noteRejection(resumed);
      slice = { watch: this, made: [], job: promise, at, wrappers: 0, resumed };
      return;
    }
    const waiter = chain.findIndex((link) => link.awaited === promise);
    if (waiter >= 0) slice = { watch: this, made: [], job: promise, at: waiter + 1, wrappers: 0 };
  }

  #noteRejection(link: Link): void {
    const traces = this.#tracesOf(link);
    if (traces.length === 0) return;
    observe(link.awaited, undefined, (reason) => {
      if (this.#rejections.unshift({ reason, traces }) > MOST_REJECTIONS) this.#rejections.pop();
    });
  }

  leave(): void {
    if (slice?.watch !== this) return;
    const { made, at, job, resumed } = slice;
    slice = undefined;
    const links = trailingLinks(made);
    if (resumed?.isBody || (job && !resumed)) links.length = Math.min(links.length, 1);
    if (links[0] && resumed?.isBody) links[0].isBody = true;
    // A returned promise is adopted in a job of its own.
    if (links[0] && job && !resumed) links[0].isOld = false;
    this.#insert(at, links);
    if (this.stacksTaken > STACKS_BEFORE_PRUNING) this.#prune();
  }

  #insert(at: number, links: Link[]): void {
    this.#chain.splice(at, 0, ...links);
    for (const { resumes, awaited } of links) {
      owners.set(awaited, this);
      if (resumes) owners.set(resumes, this);
    }
  }

  /** Stops following the code under test. Finding the body means formatting stacks, so short tests skip it. */
  #prune(): void {
    const at = this.#chain.findIndex((link) => {
      const top = TOP_FRAME.exec(format(link.isBody === undefined ? this.#tracesOf(link)[0] : undefined))?.[0];
      return (link.isBody ??= top?.includes(this.#fileName) ?? false);
    });
    if (at >= 0) this.#chain.length = at + 1;
  }

  #tracesOf({ resumes, awaited, isOld }: Link): Trace[] {
    const traces = [resumes && this.traces.get(resumes), isOld ? undefined : this.traces.get(awaited)];
    return traces.filter((trace) => trace !== undefined);
  }

  checkBudget(): void {
    if (promisesSeen - this.#promisesBefore > MOST_PROMISES) this.giveUp();
  }

  /** Where the body waits now. */
  pendingStacks(): string[] {
    return this.#chain.flatMap((link) => this.#tracesOf(link)).map(format);
  }

  /** Where the body was waiting for a promise that rejected with `reason`. */
  rejectedStacks(reason: unknown): string[] {
    const returned = this.#chain.filter((link) => !link.resumes).flatMap((link) => this.#tracesOf(link));
    const rejected = this.#rejections.filter((rejection) => Object.is(rejection.reason, reason));
    return [...returned, ...rejected.flatMap(({ traces }) => traces)].map(format);
  }

  /** Stops the hooks, and keeps what is known for a failure that is about to be reported. */
  stop(): void {
    this.isOpen = false;
    if (slice?.watch === this) slice = undefined;
    if (!watches.delete(this) || watches.size > 0) return;
    stopHooks?.();
    stopHooks = undefined;
  }

  /** Stops and forgets everything, so that no stale line is reported and nothing is kept alive. */
  giveUp(): void {
    this.stop();
    this.#chain = [];
    this.#rejections = [];
    if (this.stacksTaken > 0) this.traces = new WeakMap();
  }
}

function format(trace: Trace | undefined): string {
  try {
    return String(trace?.stack ?? '');
  } catch {
    return '';
  }
}
