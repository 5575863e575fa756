import type { Failure, TestRef } from '../failure/failure.js';
import type { Thrown } from '../failure/thrown.js';
import type { Circumstances } from '../site/circumstances.js';
import type { View } from '../view/view.js';

/** What is known of one error. The report chooses between the two accounts of it. */
export interface Readings {
  /** The error as the runner reports it. */
  reported: Thrown;
  /** Our snapshot from the test process, if there is one. */
  recorded?: Thrown;
  circumstances?: Omit<Circumstances, 'test'>;
}

/** An incident is one error of one test, as an adapter hands it over: still in the runner's form, and not yet read. */
export interface Incident {
  /** Pass the same object for each error of one test. */
  test: TestRef;
  /** Reads the runner's data. If it throws, the report prints `original()` instead. */
  describe(): Readings;
  /** The runner's own text for the error. */
  original(): string;
  /** The test ran more than once, so an error that comes again counts once. */
  isRetried?: boolean;
  /** The error did not fail the run, so it is headed `WARN`. */
  isWarning?: boolean;
  /** The error is to print within the report of this test's first error, if it has one that is still to print. */
  partOf?: { test: TestRef; kind: 'sequel' | 'stray' };
  /** What the test logged, in which there may be errors. */
  logs?: string[];
  /** Corrects the failure, for a runner that knows the site better than the stack does. */
  locate?(failure: Failure): Failure;
  /** Writes the cleaned error back into the runner's result. It is called under `rewriteResults`. */
  rewrite?(view: View): void;
}
