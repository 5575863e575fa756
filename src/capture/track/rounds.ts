import type { Slice, Tracked } from './links.js';
import type { Position, Trace } from './traces.js';

const MOST_PROMISES_IN_A_ROUND = 16;

/** The outer positions that two promises have in common. Equal positions are one object. */
function sharedCallers(one: Tracked, other: Tracked): Position[] {
  const [a, b] = [one.trace?.positions ?? [], other.trace?.positions ?? []];
  let count = 0;
  while (count < a.length && a[a.length - 1 - count] === b[b.length - 1 - count]) count++;
  return count === a.length ? a : a.slice(a.length - count);
}

const isSamePlace = (one: Tracked, other: Tracked) =>
  one.trace?.positions.length === other.trace?.positions.length && sharedCallers(one, other) === one.trace?.positions;

/** A trace has no frames of a package, so all the promises that one call of a package makes would look alike. */
const isInOwnCode = ({ trace }: Tracked) => !!trace && trace.positions.find(({ file }) => file)?.file === trace.top;

/**
 * Spares a loop within one slice the stacks of its `then`s, as in `Promise.all(rows.map((row) => save(row).then(check)))`.
 * Once a stack shows that the loop has come round, a `then` is known by its place in the round and by what it waits for.
 */
export class Rounds {
  /** How many promises a round makes; 0 outside a loop. */
  private length = 0;
  /** How far apart the promises are that two rounds wait for. */
  private stride = 0;
  /** Each round is one `then` on a promise of an earlier loop, as within `Promise.all`. Other rounds begin with a new promise. */
  private isOfThens = false;
  private readonly made: Slice;
  private readonly start: number;

  /** The slice's promises are those of `made` from `start` on. */
  constructor(made: Slice, start: number) {
    this.made = made;
    this.start = start;
  }

  /** `promise` is the last that was made, and has had a stack. */
  note(promise: Tracked): void {
    const { made, start } = this;
    const { parent } = promise;
    this.length = this.stride = 0;
    this.isOfThens = !!parent;
    // Where a `then` waits for one from the same place, the `await` after the loop would look like one more round.
    if (!isInOwnCode(promise) || (parent && isSamePlace(promise, parent))) return;
    const longest = parent ? 1 : MOST_PROMISES_IN_A_ROUND;
    for (let length = 1; length <= longest && made.length - length > start; length++) {
      const earlier = made[made.length - 1 - length] as Tracked;
      if (!earlier.parent !== !parent || !isSamePlace(promise, earlier)) continue;
      this.length = length;
      this.stride = parent && earlier.parent ? made.lastIndexOf(parent) - made.lastIndexOf(earlier.parent) : length;
      return;
    }
  }

  /**
   * A trace for the next promise, if that repeats a `then` of the round before. The round may have gone another way, so
   * the trace has only the callers that this `then` shares with `parent`, and there is none if they share no line.
   */
  traceFor(parent: Tracked): Trace | undefined {
    const made = this.made;
    const model = this.stride > 0 ? made[made.length - this.length] : undefined;
    if (!model?.parent || !model.trace?.isByEngine) return undefined;
    const at = made.lastIndexOf(model.parent);
    if (at < this.start || made[at + this.stride] !== parent) return undefined;
    if (this.isOfThens && !isSamePlace(parent, model.parent)) return undefined;
    const positions = sharedCallers(model, parent);
    return positions.some(({ file }) => file) ? { ...model.trace, positions } : undefined;
  }
}
