// The setup file tells the reporter what it knows through a private folder for each test file. Jest's results have no
// room for it, short of changing the user's errors.
import { folderFor, leaveIn, type FailureRecord } from '../../../src/capture/index.js';

/** The environment variable that holds the start of the folders' paths. Workers inherit it from the reporter. */
export const CHANNEL_VARIABLE = 'FAILSITE_CHANNEL';

/** Holds the reporter's process id where no reporter has a use for the result of each single test. */
export const NO_STATUS_VARIABLE = 'FAILSITE_NO_STATUS';

/** Stands in a result for the text of its failures. */
export const DEFERRED = '\0failsite: the failures are in failureMessages\0';

export interface ChannelRecord extends FailureRecord {
  /** From `testKey`; empty for an error of the file. */
  test: string;
  /** Like `logs`, but as Jest printed them in verbose mode. */
  printedLogs?: string[];
}

export const testKey = (titles: string[], occurrence: number): string => JSON.stringify([...titles, occurrence]);

export function writeRecords(channel: string, testPath: string, records: ChannelRecord[]): void {
  leaveIn(folderFor(channel, testPath), records.map((record) => JSON.stringify(record)).join('\n'));
}
