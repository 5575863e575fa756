// Works out, from one slice of a body to the next, which awaits are suspended. docs/waiting-line.md has the method.
import { createLink, nothingMade, observe, trailingLinks, type AnyPromise, type Link, type Made } from './links.js';
import { Rejections } from './rejections.js';
import { formatTrace, type Trace } from './traces.js';
import type { Waiting } from './waiting.js';

type Traces = WeakMap<AnyPromise, Trace | undefined>;

/** What a job is to a chain. */
export interface Job {
  promise: AnyPromise;
  /** Where its links belong; `undefined` if nothing waits for `promise` yet. */
  at?: number;
  resumed?: Link;
}

const PROMISES_BEFORE_PRUNING = 200;
const TOP_FRAME = /^ +at (?!.*\bnode:).*:\d+:\d+/m;

// Taken before a test can stub it.
const Weak = WeakMap;

const isBlank = (link: Link | undefined) => link !== undefined && !link.trace && !link.source;

export class Chain {
  /** The runner's wrapper has resumed, so whatever it waits for now is not the body. */
  isOver = false;
  /** What is suspended now, outermost first. */
  readonly #links: Link[] = [];
  #rejections?: Rejections;
  /** The promises of the last slice and of the one before it, for when one turns out to be returned or awaited. */
  #recent?: Traces;
  #older?: Traces;
  /** Each promise that a function may resolve with another, and the job that did so before anything waited for it. */
  readonly #early = new Weak<AnyPromise, Made | undefined>();
  /** Set once the body has run to a `return`, and the runner waits for what that gave. */
  #returned: Waiting['returned'];
  #hasResumed = false;
  #promises = 0;
  readonly #formatter: unknown;
  readonly #testFile: string;

  /** `result` is among the promises of the `first` slice, and is what the runner waits for. */
  constructor(first: Made, result: AnyPromise, testFile: string, formatter: unknown) {
    this.#testFile = testFile;
    this.#formatter = formatter;
    this.#suspend(first, 0);
    const links = this.#links;
    links.unshift(createLink(undefined, undefined, result, this.#recent?.get(result)));
    // Of the runner's wrappers only the innermost is needed, to see what the body returns.
    while (isBlank(links[0]) && isBlank(links[1])) links.shift();
  }

  /** Whether a job of `promise` matters here: a link resumes, or a promise runs a callback or adopts another. */
  jobOf(promise: AnyPromise): Job | undefined {
    const links = this.#links;
    let waiter = -1;
    for (let at = 0; at < links.length; at++) {
      const link = links[at] as Link;
      if (link.resumes === promise) return { promise, at, resumed: link };
      if (waiter < 0 && link.awaited === promise) waiter = at;
    }
    if (waiter >= 0) return { promise, at: waiter + 1 };
    return this.#early.has(promise) ? { promise } : undefined;
  }

  enter({ at, resumed }: Job): void {
    if (!resumed || at === undefined) return;
    this.isOver = at === 0 && isBlank(resumed);
    if (this.isOver) return;
    this.#links.length = at;
    if (resumed.trace) this.#hasResumed = true;
    this.#rejections?.release((trace) => this.#format(trace));
    observe(resumed.awaited, undefined, (value) => (this.#rejections ??= new Rejections()).add(value, resumed));
  }

  leave({ promise, at, resumed }: Job, made: Made): void {
    if (at === undefined) this.#early.set(promise, made.promises.length === 1 ? made : nothingMade());
    else if (resumed) this.#suspend(made, at, resumed.isBody);
    else if (!this.#adopt(made, at) && made.promises.length !== 1) this.#suspend(made, at);
  }

  /** Adds the links that a slice of code has ended with. */
  #suspend(made: Made, at: number, isBody = false): void {
    const { promises, parents, traces } = made;
    const recent = new Weak<AnyPromise, Trace | undefined>();
    for (let n = 0; n < promises.length; n++) {
      recent.set(promises[n] as AnyPromise, traces[n]);
      if (!parents[n]) this.#early.set(promises[n] as AnyPromise, undefined);
    }
    const links = trailingLinks(made);
    if (links[0] && isBody) {
      links.length = 1;
      links[0].isBody = true;
    }
    const last = links[links.length - 1];
    if (last && !last.source) last.isEarlier = this.#findSource(last);
    this.#links.splice(at, 0, ...links);
    this.#older = this.#recent;
    this.#recent = recent;
    this.#promises += promises.length;
    if (last && this.#promises > PROMISES_BEFORE_PRUNING) this.#prune();
  }

  /**
   * The promise that the link before `at` waits for has run a job, so the function that it stands for has ended.
   * Says whether that returned a promise of the last slices, which is then followed.
   */
  #adopt({ promises, parents }: Made, at: number): boolean {
    const links = this.#links;
    const awaited = promises.length === 1 ? parents[0] : undefined;
    // With no `await` above it, this is the last thing that the body waits for.
    const isLast = links.every(({ trace }, n) => n >= at || !trace);
    const link = awaited && createLink(isLast ? undefined : promises[0], undefined, awaited, undefined);
    if (link && this.#findSource(link)) {
      link.isEarlier = !this.#recent?.has(link.awaited);
      links.splice(at, 0, link);
      const early = this.#early.get(link.awaited);
      if (early) this.#adopt(early, at + 1);
      return true;
    }
    // What the function left suspended is in the background.
    links.length = at;
    if (isLast) this.#returned = this.#hasResumed ? 'later' : 'at once';
    return false;
  }

  /** Says whether the promise that `link` waits for was made in one of the last two slices. */
  #findSource(link: Link): boolean {
    const traces = this.#recent?.has(link.awaited) ? this.#recent : this.#older;
    link.source = traces?.get(link.awaited);
    return traces?.has(link.awaited) ?? false;
  }

  /** Stops following the code under test. Finding the body means formatting stacks, so short tests skip it. */
  #prune(): void {
    const at = this.#links.findIndex((link) => {
      // A link with no stack of its own returns a promise, and is not where the body is suspended.
      if (link.isBody !== undefined || !link.trace) return link.isBody;
      const top = TOP_FRAME.exec(this.#format(link.trace))?.[0] ?? '';
      return (link.isBody = top.includes(this.#testFile.replace(/.*[\\/]/, '')));
    });
    if (at >= 0) this.#links.length = at + 1;
  }

  #format(trace: Trace | undefined): string {
    return formatTrace(trace, this.#formatter);
  }

  /** Where the body was when it failed: still suspended, or else resumed by a rejection with `error`. */
  waiting(error: unknown, isSuspended: boolean): Waiting {
    if (isSuspended && this.isOver) return { stacks: [] };
    const links = isSuspended
      ? this.#links
      : [...this.#links.filter((link) => !link.resumes), ...(this.#rejections?.of(error) ?? [])];
    return {
      stacks: links.flatMap(({ trace, source }) => [this.#format(trace), this.#format(source)]),
      earlier: links.flatMap(({ isEarlier }, at) => (isEarlier ? 2 * at + 1 : [])),
      returned: this.#returned,
    };
  }
}
