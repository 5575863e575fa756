// Works out, from one slice of a body to the next, which awaits are suspended. docs/waiting-line.md has the method.
import { createLink, trailingLinks, type Link, type Tracked } from './links.js';
import type { Trace } from './traces.js';
import type { Waiting } from '../../failure/waiting.js';

/** A promise callback that is about to run, and the suspended await that it belongs to. */
export interface Job {
  promise: Tracked;
  /** Where its links belong; `undefined` if nothing waits for `promise` yet. */
  at?: number;
  resumed?: Link;
}

const PROMISES_BEFORE_PRUNING = 200;
const MOST_REJECTIONS = 16;

const isBlank = (link: Link | undefined) => link !== undefined && !link.trace && !link.source;

export class Chain {
  /** The runner's wrapper has resumed, so whatever it waits for now is not the body. */
  isOver = false;
  /** What is suspended now, outermost first. */
  readonly #links: Link[] = [];
  /** What has resumed, in order. One of them may have done so with the error that fails the test. */
  readonly #resumed: Link[] = [];
  /** The promises of every slice so far, and of the last, for when one turns out to be returned or awaited. */
  readonly #made = new Set<Tracked>();
  #recent: Tracked[] = [];
  /** Each promise that a function may resolve with another, and what a job made that did so before anything waited. */
  readonly #early = new Map<Tracked, Tracked[] | undefined>();
  /** Set once the body has run to a `return`, and the runner waits for what that gave. */
  #returned: Waiting['returned'];
  #hasResumed = false;
  readonly #testFileName: string;

  /** `result` is among the promises of the `first` slice, and is what the runner waits for. */
  constructor(first: Tracked[], result: Tracked, testFile: string) {
    this.#testFileName = testFile.replace(/.*[\\/]/, '');
    this.#suspend(first, 0);
    const links = this.#links;
    links.unshift(createLink(undefined, result, result.trace));
    // Of the runner's wrappers only the innermost is needed, to see what the body returns.
    while (isBlank(links[0]) && isBlank(links[1])) links.shift();
  }

  /** Whether a job of `promise` matters here: a link resumes, or a promise runs a callback or adopts another. */
  jobOf(promise: Tracked): Job | undefined {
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
    this.#resumed.push(resumed);
  }

  leave({ promise, at, resumed }: Job, made: Tracked[]): void {
    if (at === undefined) this.#early.set(promise, made.length === 1 ? made : []);
    else if (resumed) this.#suspend(made, at, resumed.isBody);
    else if (!this.#adopt(made, at) && made.length !== 1) this.#suspend(made, at);
  }

  /** Adds the links that a slice of code has ended with. */
  #suspend(made: Tracked[], at: number, isBody = false): void {
    const links = trailingLinks(made);
    if (links[0] && isBody) {
      links.length = 1;
      links[0].isBody = true;
    }
    const last = links[links.length - 1];
    if (last && !last.source && this.#made.has(last.awaited)) {
      last.source = last.awaited.trace;
      last.isEarlier = true;
    }
    this.#links.splice(at, 0, ...links);
    for (const promise of made) {
      this.#made.add(promise);
      if (!promise.parent) this.#early.set(promise, undefined);
    }
    this.#recent = made;
    if (last && this.#made.size > PROMISES_BEFORE_PRUNING) this.#prune();
  }

  /**
   * The promise that the link before `at` waits for has run a job, so the function that it stands for has ended.
   * Says whether that returned a promise of the body's making, which is then followed.
   */
  #adopt(made: Tracked[], at: number): boolean {
    const links = this.#links;
    const awaited = made.length === 1 ? made[0]?.parent : undefined;
    // With no `await` above it, this is the last thing that the body waits for.
    const isLast = links.every(({ trace }, n) => n >= at || !trace);
    if (awaited && this.#made.has(awaited)) {
      const link = createLink(isLast ? undefined : made[0], awaited, awaited.trace);
      links.splice(at, 0, { ...link, trace: undefined, isEarlier: !this.#recent.includes(awaited) });
      const early = this.#early.get(awaited);
      if (early) this.#adopt(early, at + 1);
      return true;
    }
    // What the function left suspended is in the background.
    links.length = at;
    if (isLast) this.#returned = this.#hasResumed ? 'later' : 'at once';
    return false;
  }

  /** Stops following the code under test, whose promises would use up the budget of a long test. */
  #prune(): void {
    // A link with no stack of its own returns a promise, and is not where the body is suspended.
    const at = this.#links.findIndex((link) => (link.isBody ||= !!link.trace?.top.includes(this.#testFileName)));
    if (at >= 0) this.#links.length = at + 1;
  }

  /** Where the body was when it failed: still suspended, or else resumed by a rejection with `reason`. */
  waiting(reason: unknown, isSuspended: boolean, format: (trace: Trace | undefined) => string): Waiting {
    if (isSuspended && this.isOver) return { stacks: [] };
    const isRejected = ({ awaited: { rejection } }: Link) => !!rejection && Object.is(rejection.reason, reason);
    const rejected = () => this.#resumed.filter(isRejected).slice(-MOST_REJECTIONS).reverse();
    const links = isSuspended ? this.#links : [...this.#links.filter((link) => !link.resumes), ...rejected()];
    return {
      stacks: links.flatMap(({ trace, source }) => [format(trace), format(source)]),
      earlier: links.flatMap(({ isEarlier }, at) => (isEarlier ? 2 * at + 1 : [])),
      returned: this.#returned,
    };
  }
}
