/** One step from a value to a part of it. */
export type Step =
  | { key: string | symbol }
  /** An item of a list or a member of a set, by its place in the received value. A missing one has its expected place. */
  | { index: number }
  /** The value under a key of a map. */
  | { entry: unknown };

/** The call, result or item that was compared, of all that might have matched. */
export interface Candidate {
  kind: 'call' | 'result' | 'item';
  /** From 0. */
  index: number;
  count: number;
  /** The matcher `named` it or had no other, or it is the `closest`, or others are `tied` with it. */
  choice: 'named' | 'closest' | 'tied';
}

/** Where two texts part. */
export interface TextPlace {
  inReceived: number;
  inExpected: number;
  /** What is there on each side, where nobody could see that: `U+00A0 no-break space, where a space is expected`. */
  note?: string;
}

/**
 * - `changed`: the two values differ, and have no parts to blame.
 * - `missing`, `extra`: only one side has anything at this path.
 * - `missing-item`, `extra-item`: only one of the collections at this path has an item like this.
 * - `missing-line`, `extra-line`: only one text has the line at `place`.
 * - `order`: the lists have the same items. `from` is the first place at which they differ.
 * - `class`: the values are of different classes, whatever they hold.
 * - `identity`: the matcher wants the very same object.
 * - `tester`: a custom equality tester said no, and does not say why.
 * - `unexplained`: the matcher said no, and we cannot see why.
 */
export type Kind =
  | 'changed'
  | 'missing'
  | 'extra'
  | 'missing-item'
  | 'extra-item'
  | 'missing-line'
  | 'extra-line'
  | 'order'
  | 'class'
  | 'identity'
  | 'tester'
  | 'unexplained';

/** One difference, with the user's own values in it. */
export interface Found {
  kind: Kind;
  path: Step[];
  received?: unknown;
  expected?: unknown;
  /** The received object that has the last step of the path. */
  owner?: unknown;
  place?: TextPlace;
  from?: number;
  /** For `identity`: the two are equal in all else. */
  isEqual?: boolean;
  /** What a custom asymmetric matcher says of the received value. */
  message?: string;
  candidate?: Candidate;
}

/** Stands for an index that a sparse array skips. */
export const HOLE = Symbol('hole');
