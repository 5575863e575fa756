import type { Trace } from './traces.js';

export type AnyPromise = Promise<unknown>;

export interface Made {
  promise: AnyPromise;
  /** For the promise of an `await` or a `then`, the one that it waits for. */
  parent?: AnyPromise;
  trace?: Trace;
}

/** One suspended `await` or `then`: `resumes` runs once `awaited` has settled. */
export interface Link {
  resumes?: AnyPromise;
  awaited: AnyPromise;
  /** Where `resumes` was made, and where `awaited` was if that can be the line that waits. */
  traces: Trace[];
  /** It is the test file's own function, so nothing deeper needs following. */
  isBody?: boolean;
}

/** The awaits that a slice ended with, outermost first. An async function's caller suspends just after it does. */
export function trailingLinks(made: Made[]): Link[] {
  const links: Link[] = [];
  let outer = -1;
  for (let at = made.length - 1; at > outer; at--) {
    const { promise, parent, trace } = made[at] as Made;
    let parentAt = parent ? at - 1 : -1;
    while (parentAt >= 0 && made[parentAt]?.promise !== parent) parentAt--;
    if (!parent || (parentAt >= 0 && parentAt < outer)) break;
    const traces = trace ? [trace] : [];
    const parentTrace = parentAt < 0 ? undefined : made[parentAt]?.trace;
    if (parentTrace) traces.push(parentTrace);
    links.push({ resumes: promise, awaited: parent, traces });
    if (parentAt < 0) break;
    outer = parentAt;
  }
  return links;
}

/** Whether a new promise is one of the first `wrappers` of its slice, or waits for one of them. */
export function isWrapper(made: Made[], parent: AnyPromise | undefined, wrappers: number): boolean {
  for (let at = 0; at < wrappers; at++) if (!made[at] || made[at]?.promise === parent) return true;
  return false;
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
