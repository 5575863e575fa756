import type { TestRef } from '../../../src/failure/failure.js';
import type { HeardLog } from '../../../src/failure/heard-logs.js';
import type { FailureRecord } from '../../../src/failure/record.js';

export interface MochaRecord extends FailureRecord {
  /** The test that a hook ran for, or else its suite. */
  test: TestRef;
  isSuite?: boolean;
}

/** What the code beside the tests tells the reporter. */
export interface Message {
  /** The record of the failure that Mocha emits next. */
  record?: MochaRecord;
  log?: HeardLog;
  /** The key for the logs of an attempt that has failed, and is to be made again. */
  retried?: string;
  /** The file that a parallel worker has loaded. Its messages arrive only if that file runs to its end. */
  loaded?: string;
}

/** The event in which a parallel worker sends a message, as `{ json }`. */
export const MESSAGE = 'failsite:message';

/** With `--fail-hook-affected-tests`, the start of the error that follows a hook's for each of its tests. */
export const SKIPPED = /^Test skipped due to failure in hook /;

export const TIMEOUT = /^Timeout of (\d+)ms exceeded\./;
