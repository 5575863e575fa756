// The tracker rests on one fact about V8: every `await` makes a promise of its own, as the last thing before the function
// suspends, and that promise's callback is what resumes the function.
//
//     const order = await reserve('tea'); // makes A and suspends. A's callback resumes the test.
//     await charge(order);                // makes B and suspends. B's callback never runs, so this is the line.
//
// A body is the function of a test, of a hook such as `beforeEach`, or of a step.
import type { Waiting } from '../../failure/waiting.js';
import { observe, type AnyPromise } from '../promises.js';
import { formatPositions, unreadStack, type TestFile } from '../stacks.js';
import { stackOfAwaiter } from './awaiter.js';
import { isCallers, type Calling } from './calling.js';
import { Chain, type Callback } from './chain.js';
import { askForTick, endSlice, follow, unfollow, type Follower } from './hooks.js';
import type { ParentLookUp, Slice, Tracked } from './links.js';
import { LongLoop } from './long-loop.js';
import { readPromiseStack, type PromiseStack } from './promise-stack.js';

const RESUMPTIONS_OF_A_LONG_LOOP = 250;
const MOST_STACKS = 5_000;
// Also keeps the hooks from being what overflows the stack in an endless async recursion.
const MOST_STACKS_IN_A_SLICE = 2_000;

// Taken before a test can stub it.
const Weak = WeakMap;

/** Follows one run of one body. It gathers the promises of each slice (see links.ts), and hands them to a `Chain`. */
export class Watch implements Follower {
  /** The body is being followed: it has not ended, failed or grown too long to follow. */
  isOpen = true;
  /** Not a `Set`, on whose methods a test may spy. */
  readonly files: Record<string, true> = {};
  readonly #file: TestFile;
  readonly #calling: Calling;
  /** What stands for each promise, and for each object that one rejected with. */
  readonly #tracked = new Weak<object, Tracked>();
  /** What the running slice has made so far. */
  #slice: Slice = [];
  /** Shared by the `await`s and `then`s at the end of that list. */
  #lookUp?: ParentLookUp;
  /** The first slice is the call of the body. The chain is built as it ends. */
  #isFirstSlice = true;
  #chain?: Chain;
  /** The callback that began the running slice. A long loop counts as one slice. */
  #callback?: Callback;
  #loop?: LongLoop;
  /** How often the body has resumed since the microtask queue was last empty. */
  #resumptions = 0;
  #stacks = 0;
  #stacksBeforeSlice = 0;
  /** The body has made or returned a promise. Until then it cannot have waited. */
  #hasPromises = false;
  /** The body has returned a thenable, or a promise that it did not make. */
  #isLost = false;
  #isTimedOut?: () => boolean;

  constructor(file: TestFile, calling: Calling) {
    this.#file = file;
    this.#calling = calling;
  }

  /** Call it just before the body. */
  start(): void {
    follow(this);
  }

  add(promise: AnyPromise, awaited: AnyPromise | undefined, hook: (...args: never[]) => void): void {
    if (this.#loop) return this.#loop.add(promise, awaited) ? undefined : this.giveUp();
    const parent = awaited && this.#standIn(awaited);
    const stack = this.#stackOfNew(parent, hook);
    const { caller, wrappers, onReturned } = this.#calling;
    if (this.#isFirstSlice && stack && caller && isCallers(stack, caller)) {
      if (awaited) this.#returned(wrappers > 0 ? this.#slice[0] : parent);
      if (awaited) return onReturned?.(awaited);
      if (caller.makesOwn) return;
    }
    const tracked: Tracked = { parent, stack };
    this.#tracked.set(promise, tracked);
    this.#slice.push(tracked);
    // V8 wraps an awaited thenable in a promise whose parent is the async function's own. Nothing may observe that
    // one, or its rejection would count as handled. The wrapper is known by the `await` that follows it.
    if (parent) parent.lookUp = undefined;
    if (!stack) return;
    for (const { file } of stack.positions) if (file) this.files[file] = true;
    this.#keepParent(promise, awaited, tracked);
    if (++this.#stacks > MOST_STACKS || this.#stacks - this.#stacksBeforeSlice > MOST_STACKS_IN_A_SLICE) this.giveUp();
  }

  enter(promise: AnyPromise): boolean {
    if (this.#loop?.enter(promise)) return true;
    const tracked = this.#tracked.get(promise);
    if (!tracked) return false;
    // Any other callback that matters to the chain ends the loop. If it belongs to a link, that is further out than the
    // loop, so the body has run to its end. If not, some promise of the body's is settling, and the body still waits.
    const interruption = this.#loop && this.#chain?.callbackOf(tracked);
    if (interruption) this.#endLoop(interruption.at === undefined);
    const awaited = tracked.lookUp?.parents?.get(promise);
    tracked.lookUp?.parents?.delete(promise);
    if (!this.#startSlice(tracked)) return false;
    if (awaited && tracked.parent) this.#noteRejection(awaited, tracked.parent);
    return true;
  }

  leave(): void {
    if (this.#loop) return;
    if (this.#isFirstSlice) return this.#calling.caller ? this.giveUp() : this.#returnedInMicrotask();
    if (this.#callback) this.#callback.chain.leave(this.#callback, this.#slice);
    this.#callback = undefined;
    this.#slice = [];
  }

  onQueueEmpty(): void {
    this.#resumptions = 0;
    try {
      if (this.#loop) this.#endLoop(true);
    } catch {
      this.giveUp();
    }
  }

  stackOf(promise: AnyPromise): PromiseStack | undefined {
    return this.#tracked.get(promise)?.stack;
  }

  /** Where the body was when it failed: still suspended, or else resumed by a rejection with `error`. */
  waiting(error: unknown, isSuspended: boolean): Waiting {
    if (!isSuspended && this.#chain && !this.#hasPromises) return { stacks: [] };
    this.onQueueEmpty();
    const format = (stack?: PromiseStack) => formatPositions(stack?.positions ?? [], this.#file.formatter).join('\n');
    const known = this.#chain?.waiting(this.#asReason(error), isSuspended, format);
    return known ?? { stacks: [], returned: this.#isLost ? 'at once' : undefined };
  }

  /** For a body that the runner has given up on: tells its promise from all others. Nothing if it has ended, or has none. */
  promiseTest(): ((promise: AnyPromise) => boolean) | undefined {
    const own = this.#chain?.bodyPromise;
    return own && ((promise) => this.#tracked.get(promise) === own);
  }

  /** Stops following, and keeps what is known for a failure that is about to be reported. */
  stop(): void {
    this.isOpen = false;
    unfollow(this);
  }

  /** Stops and forgets everything, so that no stale line is reported. */
  giveUp(): void {
    this.#chain = this.#callback = this.#loop = undefined;
    this.#isLost = false;
    this.#slice = [];
    this.stop();
  }

  #standIn(value: object): Tracked {
    let tracked = this.#tracked.get(value);
    if (!tracked) this.#tracked.set(value, (tracked = {}));
    return tracked;
  }

  #asReason(value: unknown): unknown {
    return Object(value) === value ? this.#standIn(value as object) : value;
  }

  /** The stack of the promise that is being made; none if no line of the body makes it. */
  #stackOfNew(parent: Tracked | undefined, hook: (...args: never[]) => void): PromiseStack | undefined {
    // A callback that resumes nothing is V8 calling `then` on a promise that a function has returned.
    const isV8s = this.#slice.length === 0 && this.#callback && !this.#callback.resumed;
    if (isV8s || (this.#isFirstSlice && this.#isWrappers(parent))) return undefined;
    // For `await 1`, V8 wraps the value in a promise and awaits that, both at one place.
    const isWrapped = parent?.parent && parent.stack?.isByBuiltIn === false && parent === this.#slice.at(-1);
    return isWrapped ? parent.stack : readPromiseStack(unreadStack(hook), this.#file.testFile);
  }

  /** If the slice ends in this `await`, `#noteRejection` will need the real promise that it waits for. */
  #keepParent(promise: AnyPromise, awaited: AnyPromise | undefined, tracked: Tracked): void {
    if (awaited) {
      tracked.lookUp = this.#lookUp ??= { parents: new Weak() };
      tracked.lookUp.parents?.set(promise, awaited);
    } else if (this.#lookUp) {
      // The slice has gone on to a promise that waits for none, so it did not end in any of those before.
      this.#lookUp.parents = undefined;
      this.#lookUp = undefined;
    }
  }

  /** Whether the promise being made belongs to the functions around the body. */
  #isWrappers(parent: Tracked | undefined): boolean {
    const { wrappers, caller, awaitsResult } = this.#calling;
    if (this.#slice.length < wrappers) return true;
    const parentAt = parent && !caller ? this.#slice.indexOf(parent) : -1;
    // A wrapper waits for another, or for the promise with no stack in which V8 wraps a result that is no promise.
    return parentAt >= 0 && (parentAt < wrappers || (!!awaitsResult && !parent?.stack));
  }

  #returnedInMicrotask(): void {
    const [result] = this.#slice;
    if (!result) return this.giveUp();
    const awaiting = this.#calling.awaitsResult ? this.#slice.at(-2) : undefined;
    // Vitest 3 awaits the test's result itself, so this `await` is not in the test:
    //
    //     async () => { const result = await test(); … }
    //
    // With fixtures it is `await setUp().then(test)`. The test is then yet to run, and the `then` must be followed to it.
    const awaitsThen = awaiting?.parent?.parent && awaiting.parent.stack;
    if (awaiting && !awaitsThen) awaiting.stack = undefined;
    this.#returned(result);
  }

  /** The body has returned, and the runner is about to wait for `result`. */
  #returned(result: Tracked | undefined): void {
    endSlice(this);
    this.#isFirstSlice = false;
    if (!result || !this.#slice.includes(result)) {
      // Whatever the body left suspended is background work.
      this.giveUp();
      this.#isLost = true;
      return;
    }
    this.#hasPromises = this.#slice.some(({ stack }) => stack);
    this.#chain = Chain.ofBody(this.#slice, result, this.#file.testFile);
    this.#slice = [];
    // No timer has run since this body began, so a timeout that shows now was that of an earlier attempt or hook.
    if (!this.#calling.isTimedOut?.()) this.#isTimedOut = this.#calling.isTimedOut;
  }

  /** Returns whether the callback of `promise` is a slice of this body. */
  #startSlice(promise: Tracked): boolean {
    const callback = this.#chain?.callbackOf(promise);
    if (!this.#chain || !callback || !this.isOpen) return false;
    const isLate = this.#isTimedOut?.();
    if (!isLate) callback.chain.enter(callback);
    if (isLate || this.#chain.isOver) {
      this.stop();
      return false;
    }
    this.#callback = callback;
    this.#stacksBeforeSlice = this.#stacks;
    this.#lookUp = undefined;
    const { resumed } = callback;
    // A callback that resumes nothing ties a function's promise to one that the function returned.
    this.#hasPromises ||= !resumed;
    // Where `async` is compiled away, the body resumes from a `then`, and V8 could not tell where a loop has left it.
    if (resumed?.isBody && resumed.stack?.isByBuiltIn === false) this.#countResumption();
    return true;
  }

  /** The awaited promise has settled by now. A `then` is the only way to learn how. */
  #noteRejection(promise: AnyPromise, tracked: Tracked): void {
    observe(promise, undefined, (reason) => (tracked.rejection = { reason: this.#asReason(reason) }));
  }

  #countResumption(): void {
    askForTick();
    if (++this.#resumptions <= RESUMPTIONS_OF_A_LONG_LOOP) return;
    this.#loop = new LongLoop();
    this.#chain?.forgetRejections();
  }

  /** Ends the loop's slice: with the `await` at which the body is suspended, unless it has run to its end. */
  #endLoop(isSuspended: boolean): void {
    const { last, awaited } = this.#loop ?? {};
    this.#loop = undefined;
    if (isSuspended && last && awaited) {
      const stack = stackOfAwaiter(awaited, this.#callback?.resumed?.stack?.top ?? '', this.#file.testFile);
      const tracked = { parent: this.#standIn(awaited), stack, lookUp: { parents: new Weak().set(last, awaited) } };
      this.#tracked.set(last, tracked);
      this.#slice.push(tracked);
    }
    this.leave();
  }
}
