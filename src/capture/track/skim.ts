import type { AnyPromise } from './promises.js';

const MOST_PROMISES = 20_000;

/**
 * Follows a body that resumes again and again before the microtask queue runs dry, as in a long loop. Of all those
 * `await`s only the last can hang. So no stacks are taken, and at the end V8 is asked where the body is suspended.
 */
export class Skim {
  /** The last promise that the body made, and its parent. Between two slices they are those of the body's `await`. */
  last: AnyPromise | undefined;
  awaited: AnyPromise | undefined;
  #promises = 0;

  /** Says whether there is budget left. */
  add(promise: AnyPromise, awaited: AnyPromise | undefined): boolean {
    this.last = promise;
    this.awaited = awaited;
    return ++this.#promises < MOST_PROMISES;
  }

  /** Says whether a job of `promise` resumes the body. */
  enter(promise: AnyPromise): boolean {
    if (promise !== this.last || !this.awaited) return false;
    this.last = this.awaited = undefined;
    return true;
  }
}
