import { Chain } from './chain.js';
import type { Tracked } from './links.js';

const MOST_JOBS = 32;
const MOST_PROMISES = 256;

/**
 * A test that ends before the microtask queue runs dry cannot have hung, and most do. Until then its slices are only
 * listed here, and no `Chain` is built. That matters under Vitest, where each test file's process runs this code cold.
 */
export class Journal {
  private readonly jobs: Tracked[] = [];
  /** Where among the promises those of each job begin. */
  private readonly starts: number[] = [];
  private readonly result: Tracked;
  private readonly made: readonly Tracked[];

  /** The runner waits for `result`. `made` has the promises of the first slice, and those of later ones are added to it. */
  constructor(result: Tracked, made: readonly Tracked[]) {
    this.result = result;
    this.made = made;
  }

  get isFull(): boolean {
    return this.jobs.length === MOST_JOBS || this.made.length > MOST_PROMISES;
  }

  /** The body has made no promise and returned none, so it has never waited. */
  get isBlank(): boolean {
    return this.made.every(({ trace }) => !trace) && this.jobs.every(({ parent }) => parent);
  }

  /** A job of `promise` begins. */
  write(promise: Tracked): void {
    this.jobs.push(promise);
    this.starts.push(this.made.length);
  }

  replay(testFile: string): Chain {
    const [made, starts] = [this.made, this.starts];
    const chain = new Chain(made.slice(0, starts[0]), this.result, testFile);
    for (let at = 0; at < starts.length && !chain.isOver; at++) {
      const job = chain.jobOf(this.jobs[at] as Tracked);
      if (job) chain.enter(job);
      if (job && !chain.isOver) chain.leave(job, made.slice(starts[at], starts[at + 1]));
    }
    return chain;
  }
}
