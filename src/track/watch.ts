// Follows one test or hook. Many end before the microtask queue runs dry, and those cannot have hung, so until then
// their slices are only written down. That matters under Vitest, which starts a process for each test file, so
// that the code which works them out would be compiled anew and run unoptimised each time.
import { Chain, type Job } from './chain.js';
import { endFirstSlice, follow, unfollow, type Follower } from './hooks.js';
import { nothingMade, type AnyPromise, type Made } from './links.js';
import { currentFormatter } from './traces.js';
import type { Waiting } from './waiting.js';

/** What is written down besides the promises. */
interface Journal {
  /** What the runner waits for. */
  result: AnyPromise;
  jobs: AnyPromise[];
  /** Where among the promises those of each job begin. */
  starts: number[];
}

const MOST_JOBS_WRITTEN = 32;
const MOST_PROMISES_WRITTEN = 256;
/** In place of the promises of a watch that has ended, to which none is added. */
const NOTHING = nothingMade();

/** Where one run of a test or hook waits. */
export class Watch implements Follower {
  made = nothingMade();
  wrappers = 0;
  blankAt = -1;
  stacksTaken = 0;
  promisesBefore = 0;
  /** The body has neither settled nor been failed by the runner. */
  isOpen = true;
  #journal?: Journal;
  #chain?: Chain;
  #job?: Job;
  #isLost = false;
  #isTimedOut?: () => boolean;
  readonly #formatter = currentFormatter();
  readonly #testFile: string;

  constructor(testFile: string) {
    this.#testFile = testFile;
  }

  /**
   * Starts the hooks. What runs until `called` is the body's first slice. The first `wrappers` promises are made
   * before any line of the body runs. `isTimedOut` is for a runner that may resume the body at a timeout, before it
   * reports the failure.
   */
  start(wrappers: number, isTimedOut?: () => boolean): void {
    this.wrappers = wrappers;
    this.#isTimedOut = isTimedOut;
    follow(this);
  }

  /** The body has returned `result`, and the runner is about to wait for it. */
  called(result: unknown): void {
    if (!endFirstSlice(this)) return;
    if (!this.made.promises.includes(result as AnyPromise)) return this.lose();
    this.#journal = { result: result as AnyPromise, jobs: [], starts: [] };
  }

  /** The body has returned something that cannot be followed. What it left suspended is in the background. */
  lose(): void {
    this.giveUp();
    this.#isLost = true;
  }

  enter(promise: AnyPromise): boolean {
    const journal = this.#journal;
    const { promises, parents } = this.made;
    if (!journal || journal.jobs.length === MOST_JOBS_WRITTEN || promises.length > MOST_PROMISES_WRITTEN) {
      this.catchUp();
      return this.#enterChain(promise);
    }
    const at = promises.indexOf(promise);
    if (at < 0 && !parents.includes(promise)) return false;
    journal.jobs.push(promise);
    journal.starts.push(promises.length);
    // The `then` with which a promise adopts another is called by the engine, and has no stack to take.
    this.blankAt = at >= 0 && parents[at] ? -1 : promises.length;
    return true;
  }

  #enterChain(promise: AnyPromise): boolean {
    const job = this.#chain?.jobOf(promise);
    if (!this.#chain || !job || !this.isOpen) return false;
    const isLate = this.#isTimedOut?.();
    if (!isLate) this.#chain.enter(job);
    if (isLate || this.#chain.isOver) this.stop();
    else {
      this.#job = job;
      this.blankAt = job.resumed ? -1 : 0;
    }
    return this.isOpen;
  }

  leave(): void {
    const job = this.#job;
    if (!job) return;
    const { made } = this;
    this.#job = undefined;
    this.made = nothingMade();
    this.#chain?.leave(job, made);
  }

  /** Works out the slices that were written down, and from now on each as it ends. */
  catchUp(): void {
    if (!this.#journal) return;
    const { result, jobs, starts } = this.#journal;
    const { promises, parents, traces } = this.made;
    this.#journal = undefined;
    this.made = nothingMade();
    this.wrappers = 0;
    const between = (from?: number, to?: number): Made => ({
      promises: promises.slice(from, to),
      parents: parents.slice(from, to),
      traces: traces.slice(from, to),
    });
    try {
      const chain = (this.#chain = new Chain(between(0, starts[0]), result, this.#testFile, this.#formatter));
      for (let at = 0; at < jobs.length && !chain.isOver; at++) {
        const job = chain.jobOf(jobs[at] as AnyPromise);
        if (job) chain.enter(job);
        if (job && !chain.isOver) chain.leave(job, between(starts[at], starts[at + 1]));
      }
      if (chain.isOver) this.stop();
      // No timer has run yet, so that was an earlier attempt or hook of the same test.
      if (this.#isTimedOut?.()) this.#isTimedOut = undefined;
    } catch {
      this.giveUp();
    }
  }

  /**
   * Where the body was when it failed: still suspended, or else resumed by a rejection with `error`. It knows of a
   * rejection from the microtask after `stop`.
   */
  waiting(error: unknown, isSuspended: boolean): Waiting {
    this.catchUp();
    return this.#chain?.waiting(error, isSuspended) ?? { stacks: [], returned: this.#isLost ? 'at once' : undefined };
  }

  /** Stops the hooks, and keeps what is known for a failure that is about to be reported. */
  stop(): void {
    this.isOpen = false;
    unfollow(this);
    this.catchUp();
  }

  /** Stops and forgets everything, so that no stale line is reported and nothing is kept alive. */
  giveUp(): void {
    this.isOpen = this.#isLost = false;
    unfollow(this);
    this.#journal = this.#chain = this.#job = undefined;
    this.made = NOTHING;
  }
}
