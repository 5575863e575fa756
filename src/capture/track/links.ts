import type { AnyPromise } from '../promises.js';
import type { PromiseStack } from './promise-stack.js';

/** Stands for one promise. It refers to neither the promise nor its value, so it keeps nothing of the test's alive. */
export interface Tracked {
  /** For the promise of an `await` or a `then`, the one that it waits for. */
  parent?: Tracked;
  /** Where it was made. Missing for the runner's promises, and for those that the body did not make. */
  stack?: PromiseStack;
  /** Leads to the real promise behind `parent`, which is needed to learn whether that rejects. */
  lookUp?: ParentLookUp;
  /** Set once it is seen to have rejected. A reason that is an object is replaced by its `Tracked`. */
  rejection?: { reason: unknown };
  /** The body made it, or a function that the body waits for did. So the body may later await or return it. */
  isOwn?: boolean;
  /**
   * For the promise of an async function that had returned another promise before anything awaited it:
   *
   *     const saving = save(); // async function save() { return pending; }
   *     await other();
   *     await saving;
   *
   * V8 ties `saving` to `pending` with a `then`, which this holds until the body gets to `await saving`.
   */
  early?: Slice;
  /** It is the `then` that `Promise.all` or the like has put on one of its members. */
  isOnMember?: boolean;
}

/**
 * A slice is a stretch of code that runs without a break: from the call of the body, or the start of a promise's
 * callback, to its end or an `await`. All that we see of it is the promises that it made, in order.
 */
export type Slice = Tracked[];

/**
 * From real promises to their real parents. A slice can only end in the `await`s and `then`s that it made last, so when
 * it makes any other promise, this is emptied. Otherwise a `then` whose result the test keeps would keep its parent alive.
 */
export interface ParentLookUp {
  parents?: WeakMap<AnyPromise, AnyPromise>;
}

/** One `await` or `then` that is waiting. V8 makes a promise for it, whose callback runs once `awaited` settles. */
export interface Link {
  /** That promise. Missing where the promise is returned, so that no code of the body's is left to resume. */
  resumes: Tracked | undefined;
  /** Where the `await` or `then` is. */
  stack: PromiseStack | undefined;
  awaited: Tracked;
  /** Where `awaited` was made, if that can be the line that waits. */
  source: PromiseStack | undefined;
  /** `awaited` was made in an earlier slice, so an `await` on the line of `source` has finished. */
  isEarlier: boolean;
  /** It is in the test file's own function, and the chain keeps no links beneath it. */
  isBody: boolean;
}

export function createLink(resumes: Tracked | undefined, awaited: Tracked, source?: PromiseStack): Link {
  return { resumes, stack: resumes?.stack, awaited, source, isEarlier: false, isBody: false };
}

/**
 * The links at which a slice stopped, outermost first. An async function suspends just before its caller does, so they
 * are the slice's last promises, backwards. For `await reserve()` the slice ends with:
 *
 *     reserve's own promise, …, the `await` inside reserve, the `await` of reserve's promise
 */
export function trailingLinks(made: Slice): Link[] {
  const links: Link[] = [];
  // Where the function that the last link awaits began. What was made before that is not inside it.
  let start = -1;
  for (let at = made.length - 1; at > start; at--) {
    const awaited = made[at]?.parent;
    if (!awaited || made[at]?.isOnMember) break;
    const awaitedAt = made.indexOf(awaited);
    if (awaitedAt >= 0 && awaitedAt < start) break;
    links.push(createLink(made[at], awaited, made[awaitedAt]?.stack));
    if (awaitedAt < 0) break;
    start = awaitedAt;
  }
  return links;
}
