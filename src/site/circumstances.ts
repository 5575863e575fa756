import type { TestRef } from '../failure/failure.js';
import type { FailureRecord } from '../failure/record.js';
import type { Readout } from '../failure/values.js';
import type { Waiting } from '../failure/waiting.js';
import type { Siblings } from './related.js';
import type { Unhandled } from './stray.js';

/** What a runner's adapter knows about a failure besides the thrown value. */
export interface Circumstances {
  test?: TestRef;
  /** The file failed as it was compiled or loaded. */
  atLoad?: boolean;
  /** The stack is the runner's own record of where the test or hook was declared. */
  stackIsDeclaration?: boolean;
  /** Where the runner says that the test is declared. */
  declaration?: { line: number; column: number };
  /** The same, for a runner that applies no source map to it. */
  unmappedDeclaration?: { line: number; column: number };
  /** The source of the function that failed, for a runner that tells nothing else of where it is declared. */
  bodyText?: string;
  /** The tests of its suite. */
  siblings?: () => Siblings | undefined;
  /** The stack at which the test was declared. */
  declaredAt?: string;
  /** The error has no frame of the test's, and is about its call of this method of `expect`. */
  aboutCall?: string;
  /** The matcher that made the error, where the runner tells. */
  matcher?: string;
  /** The error is an uncaught exception or an unhandled rejection, which the runner has put down to the test. */
  isStray?: boolean;
  /** The same, where the runner puts it down to no test. */
  unhandled?: Unhandled;
  /** The title of an earlier test that had timed out, and was still running during this one. */
  follows?: string;
  /** The runner gave up on the test, though not for its own time limit. */
  isCancelled?: boolean;
  /** The runner gave up on the test before it ran, so no line of it is to blame. */
  neverStarted?: boolean;
  /** The body takes a `done` callback. */
  takesDone?: boolean;
  timeoutMs?: number;
  inHook?: boolean;
  waiting?: Waiting;
  values?: Readout;
  /** `DEBUG_PRINT_LIMIT` is set in the test process. */
  hasDomLimit?: boolean;
  notes?: string[];
}

/** What the test process has told of them. */
export function circumstancesIn(record: FailureRecord | undefined): Circumstances {
  const { waiting, inHook, isStray, declaredAt, bodyText, hasDomLimit, values, follows, takesDone } = record ?? {};
  return { waiting, inHook, isStray, declaredAt, bodyText, hasDomLimit, values, follows, takesDone };
}
