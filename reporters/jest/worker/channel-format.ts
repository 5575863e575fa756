// The setup file tells the reporter what it knows through a channel, with each test file's path as the subject. Jest's
// results have no room for it, short of changing the user's errors.
import type { FailureRecord } from '../../../src/failure/record.js';

export interface ChannelRecord extends FailureRecord {
  /** From `testKey`; empty for an error of the file. */
  test: string;
  /** Like `logs`, but as Jest printed them in verbose mode. */
  printedLogs?: string[];
}

/** The `test` of a record that has no error, and only what the file's passing tests have logged. */
export const PASSED = 'passed';

export const testKey = (titles: string[], occurrence: number): string => JSON.stringify([...titles, occurrence]);
