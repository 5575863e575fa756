import type { TestRef } from '../failure/failure.js';
import { samePlace, type Frame } from '../stack/frame.js';
import { framesOf, hiddenCount, type ErrorView, type View } from './view.js';

/** One error of one test. All those of a test have the same `test` object. */
export interface Occurrence {
  test: TestRef;
  view: View;
  asides?: Aside[];
}

/**
 * Another error, which prints within a test's report: a `sequel` follows from the failure, a `stray` came up during the test
 * and nothing caught it, and the code under test `logged` the third kind.
 */
export interface Aside {
  kind: 'sequel' | 'stray' | 'logged';
  view: View;
  /** Equal for the errors of one fault. */
  fault: string;
  /** The test's own error is of that fault too. */
  isAgain: boolean;
  times: number;
}

/** Occurrences of one error, never none. */
export type Occurrences = [Occurrence, ...Occurrence[]];

/** What prints under one `FAIL` line. */
export interface Section {
  /** The first gets the report, and the others a line each. */
  same: Occurrences;
  /** Other errors from the first one's line, as in a loop. They get their tests' names and their messages. */
  variants: Occurrences[];
  /** The test of another file under which the error has had its report, if it has. */
  repeats?: TestRef;
  /** An error that came during each test of `same`. It gets the report, and their own errors may all differ. */
  during?: Aside;
}

/** How many tests are in `same`, where one may have several errors. */
export const testsIn = ({ same }: Section): number => new Set(same.map(({ test }) => test)).size;

/** A file that fails to load may have no line of its own on the stack, and then nothing sets it apart from the next. */
export const hasOwnLine = ({ test, view }: Occurrence): boolean =>
  !view.failure.atLoad || view.focus?.file === test.file;

export const listedIn = ({ entries, cause, errors = [] }: ErrorView): Frame[] => [
  ...framesOf(entries),
  ...[...errors, ...(cause ? [cause] : [])].flatMap(listedIn),
];

/** How many frames of an error only a full trace shows: those hidden, and those that its fault's report has not `listed`. */
export function framesLeftOut({ trace, error, focus }: View, listed: Frame[]): number {
  if (trace !== 'user' && trace !== 'site') return 0;
  const isLeftOut = (frame: Frame) => ![focus, ...listed].some((shown) => samePlace(frame, shown));
  return hiddenCount(error) + listedIn(error).filter(isLeftOut).length;
}
