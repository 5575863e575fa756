// The limit on a comparison's work. It counts values and not time, so the same run gives the same report.
import { LIMITS } from '../base/limits.js';
import { dataOf, isAsymmetric, isPlainlyReadable } from '../show/inert.js';
import { containerOf, keysOf } from './kinds.js';

/** Any comparison may do this much, and then `PER_VALUE` more for each value that the matcher had to look at. */
const LEAST = 200_000;
const PER_VALUE = 50;
const CHARS_PER_VALUE = 1_000;

/** The comparison would take too long, or would run code of the user's. */
export class GiveUp extends Error {}

function partsOf(value: object): Iterable<unknown> {
  if (isAsymmetric(value)) return [dataOf(value, 'sample')];
  const container = containerOf(value);
  if (container === 'map') return [...(Map.prototype.entries.call(value) as Iterable<unknown[]>)].flat();
  if (container === 'set') return Set.prototype.values.call(value);
  if (container === 'list') return Array.prototype.values.call(value);
  // Comparing a generator again would run it further.
  if (typeof dataOf(value, 'next') === 'function' && Symbol.iterator in value) throw new GiveUp();
  return container ? keysOf(value).map((key) => dataOf(value, key)) : [];
}

export class Work {
  #allowed = LEAST;
  #spent = 0;
  /** `Infinity` for an object that is part of a cycle, or leads to one. */
  readonly #sizes = new WeakMap<object, number>();
  #measured = 0;

  /** How many values are in `value`, at least 1. From within a cycle, all that was measured may be reached. */
  sizeOf(value: unknown): number {
    const size = this.#measure(value);
    return isPlainlyReadable(value) ? Math.min(size, Math.max(this.#measured, 1)) : size;
  }

  /** The matcher has itself compared so many values. */
  allowFor(values: number): void {
    this.#allowed = Math.min(this.#allowed + PER_VALUE * values, LIMITS.comparisonWork);
  }

  spend(units: number): void {
    this.#spent += units;
    if (this.#spent > this.#allowed) throw new GiveUp();
  }

  /** For a search that the comparison can do without. It may take a part of the work that is left, and else gives nothing. */
  ifAffordable<T>(search: () => T): T | undefined {
    const held = Math.ceil(((this.#allowed - this.#spent) * 2) / 3);
    this.#spent += held;
    try {
      return search();
    } catch (error) {
      if (!(error instanceof GiveUp)) throw error;
      this.#spent = this.#allowed;
      return undefined;
    } finally {
      this.#spent -= held;
    }
  }

  #measure(value: unknown): number {
    if (!isPlainlyReadable(value))
      return typeof value === 'string' ? 1 + Math.floor(value.length / CHARS_PER_VALUE) : 1;
    const known = this.#sizes.get(value);
    if (known !== undefined) return known;
    this.#sizes.set(value, Infinity);
    let size = 0;
    for (const part of partsOf(value)) {
      const own = this.#measure(part);
      size += own;
      this.#measured += isPlainlyReadable(part) ? 1 : own;
      if (this.#measured > LIMITS.comparisonWork) throw new GiveUp();
    }
    this.#sizes.set(value, size || 1);
    return size || 1;
  }
}
