// The setup file tells the reporter what it knows through a private temporary folder. Jest's results have no
// room for it, short of changing the user's errors. The folder is made when a test file has failed, and removed as
// its result arrives, so that an interrupted run has none to leave behind. A handler for Ctrl-C would keep it from
// stopping a test that loops for ever in band.
import fs from 'node:fs';
import type { FailureRecord } from '../../../src/capture/index.js';

// Taken now, before a test can replace them.
const { lstatSync, mkdirSync, writeFileSync } = fs;

/** The environment variable that holds the start of the folders' paths. Workers inherit it from the reporter. */
export const CHANNEL_VARIABLE = 'FAILSITE_CHANNEL';

/** Holds the reporter's process id where no reporter has a use for the result of each single test. */
export const NO_STATUS_VARIABLE = 'FAILSITE_NO_STATUS';

/** Stands in a result for the text of its failures. */
export const DEFERRED = '\0failsite: the failures are in failureMessages\0';

export interface ChannelRecord extends FailureRecord {
  /** From `testKey`; empty for an error of the file. */
  test: string;
}

export const testKey = (titles: string[], occurrence: number): string => JSON.stringify([...titles, occurrence]);

/** The folder for a test file's records. Each run of it writes a file of its own there. */
export function folderFor(channel: string, testPath: string): string {
  let [a, b] = [0x811c9dc5, 0];
  for (let at = 0; at < testPath.length; at++) {
    a = Math.imul(a ^ testPath.charCodeAt(at), 0x01000193);
    b = (Math.imul(b, 31) + testPath.charCodeAt(at)) | 0;
  }
  return `${channel}-${(a >>> 0).toString(36)}${(b >>> 0).toString(36)}`;
}

/** Whether `folder` is there and is this user's: anyone may make one in the temporary folder. */
export function isOurs(folder: string): boolean {
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  return !!stats?.isDirectory() && stats.uid === (process.geteuid?.() ?? stats.uid);
}

export function writeRecords(channel: string, testPath: string, records: ChannelRecord[]): void {
  const folder = folderFor(channel, testPath);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const name = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  if (isOurs(folder)) writeFileSync(`${folder}/${name}`, records.map((record) => JSON.stringify(record)).join('\n'));
}
