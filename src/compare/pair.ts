import type { Found, Kind, Step } from './difference.js';
import type { Judge } from './judge.js';

/** Finds the differences within a pair that is known to be unequal. */
export type Descend = (pair: Pair) => Found[];

/** Two values at the same place, and the way there. */
export class Pair<Received = unknown, Expected = unknown> {
  /** Some part of it leads back to a pair further out, whose differences make this one unequal too. */
  leadsBack = false;

  constructor(
    readonly received: Received,
    readonly expected: Expected,
    readonly judge: Judge,
    readonly path: Step[] = [],
    readonly parent?: Pair,
  ) {}

  child(step: Step, received: unknown, expected: unknown, judge = this.judge): Pair {
    return new Pair(received, expected, judge, [...this.path, step], this);
  }

  /** The same place, seen in another way: with the sample of an asymmetric matcher, or with other rules. */
  as<R, E>(received: R, expected: E, judge = this.judge): Pair<R, E> {
    return new Pair(received, expected, judge, this.path, this);
  }

  found(kind: Kind, details?: Partial<Found>): Found {
    this.judge.work.spend(1);
    const { path, received, expected, parent } = this;
    return { kind, path, received, expected, owner: parent?.received, ...details };
  }
}
