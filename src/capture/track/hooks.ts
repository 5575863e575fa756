// V8's promise hooks, which tell of every promise in the process as it is made, and as its callback starts and ends.
// Several bodies may be running at once, so this keeps track of whose code runs, and tells each follower of its own only.
import { promiseHooks } from 'node:v8';
import type { AnyPromise } from '../promises.js';
import type { PromiseStack } from './promise-stack.js';

/** What the hooks need of a `Watch`. */
export interface Follower {
  /** Its body is making `promise`, which waits for `parent` if there is one. The stack is that beneath `hook`. */
  add(promise: AnyPromise, parent: AnyPromise | undefined, hook: (...args: never[]) => void): void;
  /** The callback of `promise`, which may be anyone's, is about to run. Returns whether it is part of this body. */
  enter(promise: AnyPromise): boolean;
  /** That callback has ended, or the microtask in which the body was called. */
  leave(): void;
  /** The microtask queue is empty. */
  onQueueEmpty(): void;
  /** Where its body made `promise`, if it did. */
  stackOf(promise: AnyPromise): PromiseStack | undefined;
  /** The files that were on the stack whenever its body made a promise. */
  readonly files: Record<string, true>;
  giveUp(): void;
}

/** The hooks slow every promise down, so a body is followed only until others have made this many. */
const MOST_PROMISES = 100_000;
const PROMISES_BETWEEN_CHECKS = 1024;

// Taken before a test can fake it.
const nextTick = process.nextTick.bind(process);

/** Each has the count of `otherPromises` at which it is given up. */
let followers: { follower: Follower; limit: number }[] = [];
/** Whose code is running. */
let current: Follower | undefined;
/** Those whose code has called that body, as a test calls its subtest. */
let outer: Follower[] = [];
/** The promise whose callback is running. */
let running: AnyPromise | undefined;
let otherPromises = 0;
let stopHooks: (() => void) | undefined;
let isTickDue = false;

function stopIfIdle(): void {
  if (followers.length > 0) return;
  stopHooks?.();
  stopHooks = running = undefined;
}

/** Calls each follower's `onQueueEmpty` when that is so. The hooks go off then, unless the next test has begun. */
export function askForTick(): void {
  if (isTickDue) return;
  isTickDue = true;
  nextTick(() => {
    isTickDue = false;
    for (const { follower } of followers) follower.onQueueEmpty();
    stopIfIdle();
  });
}

function checkLimits(): void {
  for (const { follower, limit } of followers) if (otherPromises > limit) follower.giveUp();
  stopIfIdle();
}

// What a hook throws would be an uncaught exception in the user's test, so each catches its own faults.
function init(promise: AnyPromise, parent?: AnyPromise): void {
  const follower = current;
  try {
    if (follower) follower.add(promise, parent, init);
    else if (++otherPromises % PROMISES_BETWEEN_CHECKS === 0) checkLimits();
  } catch {
    follower?.giveUp();
  }
}

function before(promise: AnyPromise): void {
  // A callback starts within another only in a vm context with a queue of its own. The outer one's end is then not known.
  current?.giveUp();
  running = promise;
  for (const { follower } of followers) {
    try {
      if (!follower.enter(promise)) continue;
      current = follower;
      return;
    } catch {
      follower.giveUp();
    }
  }
}

function after(): void {
  const follower = current;
  current = running = undefined;
  outer = [];
  try {
    follower?.leave();
  } catch {
    follower?.giveUp();
  }
}

/** Turns the hooks on, if the engine has them. What runs until `endSlice`, or the end of this microtask, is `follower`'s. */
export function follow(follower: Follower): void {
  try {
    stopHooks ??= promiseHooks.createHook({ init, before, after }) as () => void;
  } catch {
    return;
  }
  followers = [{ follower, limit: otherPromises + MOST_PROMISES }, ...followers];
  if (current) outer = [current, ...outer];
  current = follower;
}

export function endSlice(follower: Follower): void {
  if (current === follower) [current, ...outer] = outer;
  else if (outer.length > 0) outer = outer.filter((each) => each !== follower);
}

export function unfollow(follower: Follower): void {
  endSlice(follower);
  followers = followers.filter((each) => each.follower !== follower);
  if (stopHooks) askForTick();
}

/** The stack at the `then` that added the running callback, if a body that is being followed called that `then`. */
export function stackOfCallback(): PromiseStack | undefined {
  return followers.map(({ follower }) => running && follower.stackOf(running)).find(Boolean);
}

/** The files through which the bodies that are being followed have made promises. */
export const filesOfBodies = (): string[] => followers.flatMap(({ follower }) => Object.keys(follower.files));
