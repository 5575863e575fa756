import type { Link } from './links.js';
import type { Trace } from './traces.js';

type Traces = Pick<Link, 'trace' | 'source' | 'isEarlier'>;

interface Rejection extends Traces {
  /** An object is held weakly. */
  reason: unknown;
  isFormatted: boolean;
}

const MOST_REJECTIONS = 16;

// Taken before a test can stub it.
const Weak = WeakRef;

/** The latest rejections that resumed one body, or code that it waited for. */
export class Rejections {
  readonly #list: Rejection[] = [];

  add(value: unknown, { trace, source, isEarlier }: Traces): void {
    const reason = Object(value) === value ? new Weak(value as object) : value;
    if (this.#list.unshift({ reason, trace, source, isEarlier, isFormatted: false }) > MOST_REJECTIONS)
      this.#list.pop();
  }

  /** The body has gone on, so what the traces keep alive is let go. */
  release(format: (trace: Trace | undefined) => string): void {
    for (const old of this.#list.filter(({ isFormatted }) => !isFormatted)) {
      old.trace = { stack: format(old.trace) };
      old.source = { stack: format(old.source) };
      old.isFormatted = true;
    }
  }

  /** Those with `value` as their reason, latest first. */
  of(value: unknown): Traces[] {
    return this.#list.filter(({ reason }) => Object.is(reason instanceof Weak ? reason.deref() : reason, value));
  }
}
