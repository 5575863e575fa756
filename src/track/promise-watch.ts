// Follows one test or hook from `await` to `await` with V8's promise hooks. docs/waiting-line.md has the method.
import type { HookCallbacks } from 'node:v8';
import { isWrapper, observe, trailingLinks, type AnyPromise, type Link, type Made } from './links.js';
import { currentFormatter, formatTrace, takeTrace, type Trace } from './traces.js';

interface Rejection {
  /** An object is held weakly. */
  reason: unknown;
  traces: Trace[];
  /** How many slices have begun since. */
  age: number;
}

const STACKS_BEFORE_PRUNING = 200;
const MOST_STACKS = 5_000;
// Also keeps the hooks from being what overflows the stack in an endless async recursion.
const MOST_STACKS_IN_A_SLICE = 2_000;
const MOST_PROMISES = 100_000;
const MOST_REJECTIONS = 16;
const TOP_FRAME = /^ +at (?!.*\bnode:).*:\d+:\d+/m;

const v8 = globalThis.process?.getBuiltinModule?.('node:v8') as typeof import('node:v8') | undefined;

const watches = new Set<Watch>();
/** The stretch of a watched body that is running now. */
let slice: { watch: Watch; made: Made[]; job?: AnyPromise; at: number; wrappers: number; resumed?: Link } | undefined;
let promisesSeen = 0;
let stopHooks: (() => void) | undefined;

function onInit(promise: AnyPromise, parent?: AnyPromise): void {
  if (!slice) {
    if (++promisesSeen % 1024 === 0) for (const watch of watches) watch.checkBudget();
    return;
  }
  const { watch, made, wrappers } = slice;
  try {
    const trace = isWrapper(made, parent, wrappers) ? undefined : takeTrace(onInit);
    if (trace) watch.stacksTaken++;
    if (made.push({ promise, parent, trace }) > MOST_STACKS_IN_A_SLICE || watch.stacksTaken > MOST_STACKS)
      watch.giveUp();
  } catch {
    watch.giveUp();
  }
}

const hooks: HookCallbacks = {
  init: onInit,
  before: (promise) => {
    for (const watch of watches) watch.enter(promise);
  },
  after: (promise) => {
    if (slice?.job === promise) slice.watch.leave();
  },
};

/** Where one run of a test or hook waits. */
export class Watch {
  stacksTaken = 0;
  /** The body has neither settled nor been failed by the runner. */
  isOpen = true;
  /** What is suspended now, outermost first. */
  #chain: Link[] = [];
  #rejections: Rejection[] = [];
  /** The promises of the last slice and of the one before it, for when one turns out to have been returned. */
  #recent: (WeakMap<AnyPromise, Trace> | undefined)[] = [];
  readonly #promisesBefore = promisesSeen;
  readonly #formatter = currentFormatter();
  readonly #testFile: string;

  constructor(testFile: string) {
    this.#testFile = testFile;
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
    const returned = slice.made.find(({ promise }) => promise === result);
    this.leave();
    if (returned)
      this.#chain.unshift({ awaited: returned.promise, isBody: false, traces: returned.trace ? [returned.trace] : [] });
  }

  /**
   * For a runner that wraps the body in promises of its own. The outermost wrapper resumes at a timeout while the
   * body still waits, and of those without a stack only the innermost is needed, to see what the body returns.
   */
  dropWrappers(): void {
    const chain = this.#chain;
    let end = chain[0]?.resumes ? 1 : 2;
    while (chain[end]?.traces.length === 0 && chain[end + 1]?.traces.length === 0) end++;
    chain.splice(0, end);
  }

  /** A job of `promise` begins: a link resumes, or an awaited promise runs a callback or adopts another. */
  enter(promise: AnyPromise): void {
    const chain = this.#chain;
    let waiter = -1;
    for (let at = 0; at < chain.length; at++) {
      const link = chain[at] as Link;
      if (link.resumes === promise) {
        chain.length = at;
        if (link.traces.length > 0) this.#noteRejection(link);
        slice = { watch: this, made: [], job: promise, at, wrappers: 0, resumed: link };
        return;
      }
      if (waiter < 0 && link.awaited === promise) waiter = at;
    }
    // The `then` with which a promise adopts another is called by the engine, and has no stack to take.
    if (waiter >= 0) slice = { watch: this, made: [], job: promise, at: waiter + 1, wrappers: 1 };
  }

  #noteRejection({ awaited, traces }: Link): void {
    // The body has gone on, so what an earlier rejection's traces keep alive is let go.
    for (const old of this.#rejections) {
      if (old.age++ === 0) old.traces = old.traces.map((trace) => ({ stack: this.#format(trace) }));
    }
    observe(awaited, undefined, (value) => {
      const reason = Object(value) === value ? new WeakRef(value as object) : value;
      if (this.#rejections.unshift({ reason, traces, age: 0 }) > MOST_REJECTIONS) this.#rejections.pop();
    });
  }

  leave(): void {
    if (slice?.watch !== this) return;
    const { made, at, job, resumed } = slice;
    slice = undefined;
    if (made.length === 0) {
      if (resumed) this.#recent = [undefined, this.#recent[0]];
      return;
    }
    const links = trailingLinks(made);
    const [first] = links;
    const isAdoption = job && !resumed;
    if (first && (resumed?.isBody || isAdoption)) links.length = 1;
    // An adopted promise may be the body's own, but it is not where the body is suspended.
    if (first && (resumed?.isBody || isAdoption)) first.isBody = !isAdoption;
    if (!isAdoption) this.#remember(made);
    else if (first) first.traces.push(...this.#recent.flatMap((traces) => traces?.get(first.awaited) ?? []));
    this.#chain.splice(at, 0, ...links);
    if (this.stacksTaken > STACKS_BEFORE_PRUNING) this.#prune();
  }

  #remember(made: Made[]): void {
    const traces = new WeakMap<AnyPromise, Trace>();
    for (const { promise, trace } of made) if (trace) traces.set(promise, trace);
    this.#recent = [traces, this.#recent[0]];
  }

  /** Stops following the code under test. Finding the body means formatting stacks, so short tests skip it. */
  #prune(): void {
    const at = this.#chain.findIndex((link) => {
      if (link.isBody !== undefined) return link.isBody;
      const top = TOP_FRAME.exec(this.#format(link.traces[0]))?.[0] ?? '';
      return (link.isBody = top.includes(this.#testFile.replace(/.*[\\/]/, '')));
    });
    if (at >= 0) this.#chain.length = at + 1;
  }

  #format(trace: Trace | undefined): string {
    return formatTrace(trace, this.#formatter);
  }

  checkBudget(): void {
    if (promisesSeen - this.#promisesBefore > MOST_PROMISES) this.giveUp();
  }

  /** Where the body waits now. */
  pendingStacks(): string[] {
    return this.#chain.flatMap(({ traces }) => traces).map((trace) => this.#format(trace));
  }

  /** Where the body was waiting for a promise that rejected with `value`. */
  rejectedStacks(value: unknown): string[] {
    const returned = this.#chain.filter((link) => !link.resumes);
    const rejected = this.#rejections.filter(({ reason }) =>
      Object.is(reason instanceof WeakRef ? reason.deref() : reason, value),
    );
    return [...returned, ...rejected].flatMap(({ traces }) => traces).map((trace) => this.#format(trace));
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
    this.#recent = [];
  }
}
