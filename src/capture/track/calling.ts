import type { AnyPromise } from '../promises.js';
import type { PromiseStack } from './promise-stack.js';

/** A runner that calls a body and goes straight on to wait for it, as Jest and Cucumber do. */
export interface Caller {
  /** Matches the runner's files. The first promise that they make after the call shows that the body has returned. */
  files?: RegExp;
  /** Says so itself, for a runner whose code the body may call too, as it does to start a subtest. */
  hasReturned?: () => boolean;
  /** Matches a package that calls the body for the runner, and that the body may use too. */
  through?: RegExp;
  /** Before it waits, the runner makes promises of its own, such as one for its time limit. */
  makesOwn?: boolean;
  /**
   * The worker says when each body has ended, so we put no `then` on its promise. With a second one there, V8 would leave
   * the runner's async frames out of the body's errors.
   */
  tellsOfEnd?: boolean;
}

/** A runner that puts functions of its own around a body, as Vitest does. We call those from a microtask. */
export interface Wrapping {
  /** How many promises are made before any line of the body runs. The first of them is what the runner waits for. */
  wrappers: number;
  /** The innermost wrapper `await`s what the body returns. That and a `then` on the wrapper are the call's last promises. */
  awaitsResult?: boolean;
  /** For a runner that may resume the body at a timeout, before it reports the failure. */
  isTimedOut?: () => boolean;
}

/** How one body is called. */
export interface Calling extends Wrapping {
  /** Without it, the body is all that its microtask runs. */
  caller?: Caller;
  /** Is given what the `caller` waits for: the body's own promise, or else one that settles with it. */
  onReturned?: (promise: AnyPromise) => void;
}

/** Whether the runner made the promise, and not the body. */
export const isCallers = ({ top, positions }: PromiseStack, { files, through, hasReturned }: Caller): boolean =>
  !!hasReturned?.() ||
  !!files?.test(top) ||
  (!!through?.test(top) && positions.every(({ file }) => !file || through.test(file)));
