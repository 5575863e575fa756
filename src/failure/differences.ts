import type { Candidate, Kind } from '../compare/index.js';

/** One thing that differs between the two sides of a comparison. Its values are text, with secrets withheld. */
export interface Difference {
  kind: Kind;
  /** `lines[23].price.cents`; empty for the whole value. In a call, it starts within the `argument`. */
  path: string;
  /** For a key that is missing, the object that lacks it. */
  received?: string;
  expected?: string;
  /** Why they differ, where the values do not show it. */
  note?: string;
  /** Where two long texts part, from 1. The values are then the text around that place. */
  line?: number;
  column?: number;
  /** How many characters of the received and of the expected value come before the one that differs. */
  carets?: number[];
  /** From 0. */
  argument?: number;
  candidate?: Candidate;
}

/** The first and the last characters of a part of a message. */
export type Passage = [start: string, end: string];

/** What made a comparison fail. */
export interface Explanation {
  /** The first few. */
  differences: Difference[];
  count: number;
  /** Some difference is not explained, or is withheld, so the runner's diff must stay. */
  isPartial?: boolean;
  /** Where the message sets the two sides against each other. The list may print in place of these. */
  passages?: Passage[];
}

const PASSAGE_END = 100;

export const passageOf = (text: string): Passage => [
  text.trim().slice(0, PASSAGE_END),
  text.trim().slice(-PASSAGE_END),
];
