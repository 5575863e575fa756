import type { TestRef } from '../failure/failure.js';
import { locationOf, samePlace, type Frame } from '../stack/frame.js';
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
}

/** A file that fails to load may have no line of its own on the stack, and then nothing sets it apart from the next. */
export const hasOwnLine = ({ test, view }: Occurrence): boolean =>
  !view.failure.atLoad || view.focus?.file === test.file;

const listedIn = ({ entries, cause, errors = [] }: ErrorView): Frame[] => [
  ...framesOf(entries),
  ...[...errors, ...(cause ? [cause] : [])].flatMap(listedIn),
];

/** How many frames of a fault only a full trace shows: those hidden, and those by which the later tests got there. */
export function framesLeftOut(same: Occurrences): number {
  const views = [...new Set(same.map(({ view }) => view))].filter(({ trace }) => trace === 'user' || trace === 'site');
  const shown = new Set(listedIn(same[0].view.error).map((frame) => locationOf(frame)));
  const isLeftOut = (frame: Frame, { focus }: View) => !samePlace(frame, focus) && !shown.has(locationOf(frame));
  const count = (view: View) =>
    hiddenCount(view.error) + listedIn(view.error).filter((frame) => isLeftOut(frame, view)).length;
  return views.reduce((sum, view) => sum + count(view), 0);
}
