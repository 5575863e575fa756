import type { Thrown } from './thrown.js';
import type { Readout } from './values.js';
import type { Waiting } from './waiting.js';

/** What only the test process knows about one error. */
export interface FailureRecord {
  /** The error's place among those of its test. */
  index: number;
  thrown: Thrown;
  waiting?: Waiting;
  inHook?: boolean;
  /** The error is the runner's, for a body that took too long. */
  isTimeout?: boolean;
  /** The error is an uncaught exception or an unhandled rejection, which the test did not throw. */
  isStray?: boolean;
  /** The body takes a `done` callback. */
  takesDone?: boolean;
  /** The title of an earlier test that had timed out, and was still running during this one. */
  follows?: string;
  /** The stack at which the test was declared. */
  declaredAt?: string;
  /** The source of a hook's function, where no stack tells of its declaration. */
  bodyText?: string;
  /** Under Jest, what the test has logged that has a stack in it. */
  logs?: string[];
  /** Under Mocha and node:test, the `key` of the test's logs. */
  logKey?: string;
  values?: Readout;
  /** `DEBUG_PRINT_LIMIT` is set in the test process. */
  hasDomLimit?: boolean;
  /** `rewriteResults` has replaced the stacks of the runner's copy, which a blob report may bring back. */
  isRewritten?: boolean;
  /** The runner reports the members of this AggregateError in its place. */
  isUnpacked?: boolean;
}
