// The runner goes on after a timeout, and so may the test. It can then break the tests that follow it.
import { promiseHooks } from 'node:v8';
import type { AnyPromise } from '../promises.js';

/** The tests of one file that have timed out and are still running. */
export class Overdue {
  #running: { title: string; isOwn: (promise: AnyPromise) => boolean }[] = [];
  /** The first that was running as the current test started. */
  #atStart?: string;
  #stopHook?: () => void;

  /** `isOwn` tells the promise of the test's function. */
  add(title: string, isOwn: (promise: AnyPromise) => boolean): void {
    this.#running.push({ title, isOwn });
    // A `then` would make a late rejection count as handled.
    this.#stopHook ??= promiseHooks.onSettled((promise) => {
      if (this.#running.some((each) => each.isOwn(promise)))
        this.#running = this.#running.filter((each) => !each.isOwn(promise));
    }) as () => void;
  }

  testStarts(): void {
    this.#atStart = this.#running[0]?.title;
  }

  /** The title of the test that has been running beside the current one. */
  get beside(): string | undefined {
    return this.#atStart;
  }

  clear(): void {
    this.#stopHook?.();
    this.#stopHook = this.#atStart = undefined;
    this.#running = [];
  }
}
