// V8's promise hooks, which note the promises that a body makes in each slice, and nothing in between. A slice is a
// stretch between two suspensions.
import type { AnyPromise, Made } from './links.js';
import { takeTrace } from './traces.js';

/** What follows one body. */
export interface Follower {
  /** Where the promises of its running slice go. */
  made: Made;
  /** The first so many of those, and any that wait for them, are the runner's and get no stack. */
  wrappers: number;
  /** Nor does the one at this index. */
  blankAt: number;
  stacksTaken: number;
  /** How many promises the hooks had seen outside any slice when it began. */
  promisesBefore: number;
  /** A job of `promise` begins, which may be anyone's. Says whether it is a slice of this body's. */
  enter(promise: AnyPromise): boolean;
  /** That job has ended. */
  leave(): void;
  /** The microtask queue has run dry. */
  catchUp(): void;
  giveUp(): void;
}

const MOST_STACKS = 5_000;
// Also keeps the hooks from being what overflows the stack in an endless async recursion.
const MOST_STACKS_IN_A_SLICE = 2_000;
const MOST_PROMISES = 100_000;

const v8 = globalThis.process?.getBuiltinModule?.('node:v8') as typeof import('node:v8') | undefined;
// Taken before a test can fake it.
const nextTick = globalThis.process?.nextTick?.bind(process);

const followers: Follower[] = [];
/** Whose slice is running, in which job, and how many stacks it has taken. */
let current: Follower | undefined;
let job: AnyPromise | undefined;
let stacksInSlice = 0;
let promisesSeen = 0;
let stopHooks: (() => void) | undefined;
let isTickDue = false;

/** Turning the hooks off and on costs more than leaving them on between two tests that follow each other at once. */
function stopIfIdle(): void {
  if (followers.length > 0) return;
  stopHooks?.();
  stopHooks = undefined;
}

function onTick(): void {
  isTickDue = false;
  for (const follower of [...followers]) follower.catchUp();
  stopIfIdle();
}

function askForTick(): void {
  if (!isTickDue) nextTick(onTick);
  isTickDue = true;
}

function checkBudgets(): void {
  for (const follower of [...followers]) if (promisesSeen - follower.promisesBefore > MOST_PROMISES) follower.giveUp();
  stopIfIdle();
}

// What a hook throws would be an uncaught exception in the user's test, so each catches its own faults.
function init(promise: AnyPromise, parent?: AnyPromise): void {
  const follower = current;
  if (!follower) {
    if (++promisesSeen % 1024 === 0) checkBudgets();
    return;
  }
  try {
    const { made, wrappers } = follower;
    const at = made.promises.push(promise) - 1;
    made.parents.push(parent);
    const parentAt = parent && wrappers > 0 ? made.promises.indexOf(parent) : -1;
    const isBlank = at < wrappers || at === follower.blankAt || (parentAt >= 0 && parentAt < wrappers);
    made.traces.push(isBlank ? undefined : takeTrace(init));
    if (!isBlank && (++follower.stacksTaken > MOST_STACKS || ++stacksInSlice > MOST_STACKS_IN_A_SLICE))
      follower.giveUp();
  } catch {
    follower.giveUp();
  }
}

function before(promise: AnyPromise): void {
  // Backwards, since a follower may drop out.
  for (let at = followers.length - 1; at >= 0; at--) {
    const follower = followers[at] as Follower;
    try {
      if (follower.enter(promise)) return begin(follower, promise);
    } catch {
      follower.giveUp();
    }
  }
}

function after(promise: AnyPromise): void {
  const follower = current;
  if (!follower || job !== promise) return;
  current = job = undefined;
  try {
    follower.leave();
  } catch {
    follower.giveUp();
  }
}

function begin(follower: Follower, promise: AnyPromise | undefined): void {
  current = follower;
  job = promise;
  stacksInSlice = 0;
}

/** Turns the hooks on, if the engine has them. What runs until `endFirstSlice` is `follower`'s. */
export function follow(follower: Follower): void {
  try {
    stopHooks ??= v8?.promiseHooks.createHook({ init, before, after }) as (() => void) | undefined;
  } catch {
    return;
  }
  if (!stopHooks) return;
  follower.promisesBefore = promisesSeen;
  followers.push(follower);
  askForTick();
  begin(follower, undefined);
}

/** Says whether `follower` was followed all through its first slice. */
export function endFirstSlice(follower: Follower): boolean {
  if (current !== follower) return false;
  current = undefined;
  return true;
}

export function unfollow(follower: Follower): void {
  if (current === follower) current = job = undefined;
  const at = followers.indexOf(follower);
  if (at < 0) return;
  followers.splice(at, 1);
  askForTick();
}
