// The setup file tells the reporter what it knows through a private temporary folder. Jest's results have no
// room for it, short of changing the user's errors.
import type { FailureRecord } from '../../src/track/record.js';

/** The environment variable that names the folder. Workers inherit it from the reporter. */
export const CHANNEL_VARIABLE = 'FAILSITE_CHANNEL';

/** One line of JSON. */
export interface ChannelRecord extends FailureRecord {
  /** From `testKey`; empty for an error of the file. */
  test: string;
}

export const testKey = (titles: string[], occurrence: number): string => JSON.stringify([...titles, occurrence]);

/** The start of the names of the files that hold a test file's records. Each run of it writes its own. */
export function channelPrefix(testPath: string): string {
  let [a, b] = [0x811c9dc5, 0];
  for (let at = 0; at < testPath.length; at++) {
    a = Math.imul(a ^ testPath.charCodeAt(at), 0x01000193);
    b = (Math.imul(b, 31) + testPath.charCodeAt(at)) | 0;
  }
  return `${(a >>> 0).toString(36)}-${(b >>> 0).toString(36)}-`;
}
