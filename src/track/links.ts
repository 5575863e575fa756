import type { Trace } from './traces.js';

export type AnyPromise = Promise<unknown>;

/** The promises that one stretch of a body has made, in order. The lists have an item for each. */
export interface Made {
  promises: AnyPromise[];
  /** For the promise of an `await` or a `then`, the one that it waits for. */
  parents: (AnyPromise | undefined)[];
  traces: (Trace | undefined)[];
}

export const nothingMade = (): Made => ({ promises: [], parents: [], traces: [] });

/** One suspended `await` or `then`: `resumes` runs once `awaited` has settled. */
export interface Link {
  resumes: AnyPromise | undefined;
  /** Where `resumes` was made. */
  trace: Trace | undefined;
  awaited: AnyPromise;
  /** Where `awaited` was made, if that can be the line that waits. */
  source: Trace | undefined;
  /** `source` is from before the body last resumed, so an `await` there is over. */
  isEarlier: boolean;
  /** It is the test file's own function, so nothing deeper needs following. */
  isBody: boolean | undefined;
}

export function createLink(
  resumes: Link['resumes'],
  trace: Link['trace'],
  awaited: AnyPromise,
  source: Link['source'],
): Link {
  return { resumes, trace, awaited, source, isEarlier: false, isBody: undefined };
}

/** The awaits that a slice ended with, outermost first. An async function's caller suspends just after it does. */
export function trailingLinks({ promises, parents, traces }: Made): Link[] {
  const links: Link[] = [];
  let outer = -1;
  for (let at = promises.length - 1; at > outer; at--) {
    const awaited = parents[at];
    if (!awaited) break;
    const awaitedAt = promises.indexOf(awaited);
    if (awaitedAt >= 0 && awaitedAt < outer) break;
    links.push(createLink(promises[at], traces[at], awaited, traces[awaitedAt]));
    if (awaitedAt < 0) break;
    outer = awaitedAt;
  }
  return links;
}

// eslint-disable-next-line @typescript-eslint/unbound-method -- taken before a test can spy on it
const { then } = Promise.prototype;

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

const SETTLED = Promise.resolve();

/** Runs `action` in a microtask, whatever a test has faked. What it throws is dropped. */
export function soon(action: () => void): void {
  void then.call(then.call(SETTLED, action), undefined, () => undefined);
}
