import type { AnyPromise } from './promises.js';
import type { Trace } from './traces.js';

/** Stands for one promise. It refers to neither the promise nor its value, so it keeps nothing of the test's alive. */
export interface Tracked {
  /** For the promise of an `await` or a `then`, the one that it waits for. */
  parent?: Tracked;
  /** Where it was made. Missing for the runner's promises, and for those that the body did not make. */
  trace?: Trace;
  /** Leads from the promise to its parent, while it may be what a slice ends with. */
  lead?: Lead;
  /** Set once it is seen to have rejected. An object stands as its own `Tracked`. */
  rejection?: { reason: unknown };
}

/** From each promise of a run of `await`s and `then`s to the one that it waits for. Emptied once the run is not the last. */
export interface Lead {
  parents?: WeakMap<AnyPromise, AnyPromise>;
}

/** One suspended `await` or `then`: `resumes` runs once `awaited` has settled. */
export interface Link {
  resumes: Tracked | undefined;
  /** Where `resumes` was made. */
  trace: Trace | undefined;
  awaited: Tracked;
  /** Where `awaited` was made, if that can be the line that waits. */
  source: Trace | undefined;
  /** `source` is from before the body last resumed, so an `await` there is over. */
  isEarlier: boolean;
  /** It is the test file's own function, so nothing deeper needs following. */
  isBody: boolean;
}

export function createLink(resumes: Tracked | undefined, awaited: Tracked, source?: Trace): Link {
  return { resumes, trace: resumes?.trace, awaited, source, isEarlier: false, isBody: false };
}

/** The awaits that a slice ended with, outermost first. An async function's caller suspends just after it does. */
export function trailingLinks(made: Tracked[]): Link[] {
  const links: Link[] = [];
  let outer = -1;
  for (let at = made.length - 1; at > outer; at--) {
    const awaited = made[at]?.parent;
    if (!awaited) break;
    const awaitedAt = made.indexOf(awaited);
    if (awaitedAt >= 0 && awaitedAt < outer) break;
    links.push(createLink(made[at], awaited, made[awaitedAt]?.trace));
    if (awaitedAt < 0) break;
    outer = awaitedAt;
  }
  return links;
}
