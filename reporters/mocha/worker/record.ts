import type { TestRef } from '../../../src/failure/failure.js';
import type { FailureRecord } from '../../../src/failure/record.js';

export interface MochaRecord extends FailureRecord {
  /** The test that a hook ran for, or else its suite. */
  test: TestRef;
  isSuite?: boolean;
}

/** The field of a runnable's copy in which a parallel worker sends its records, as JSON. */
export const RECORDS_KEY = 'failsiteRecords';

export const TIMEOUT = /^Timeout of (\d+)ms exceeded\./;
