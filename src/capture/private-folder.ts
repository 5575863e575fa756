// A temporary folder through which a test process hands its records to the reporter. It is made when there is a failure
// to tell of, and removed as that arrives, so that an interrupted run has none to leave behind. A handler for Ctrl-C
// would keep it from stopping a test that loops for ever in the reporter's own process.
import fs from 'node:fs';
import { digest } from '../base/digest.js';
import { attempt } from '../base/safely.js';

// Taken now, before a test can replace them.
const { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = fs;

/** The folder for `subject`, among those whose paths start with `channel`. */
export const folderFor = (channel: string, subject: string): string => `${channel}-${digest(subject)}`;

/** Whether `folder` is there and is this user's: anyone may make one in the temporary folder. */
function isOurs(folder: string): boolean {
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  return !!stats?.isDirectory() && stats.uid === (process.geteuid?.() ?? stats.uid);
}

/** Each call writes a file of its own. */
export function leaveIn(folder: string, text: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (isOurs(folder)) writeFileSync(`${folder}/${process.pid}-${Math.random().toString(36).slice(2)}`, text);
}

export const textsIn = (folder: string): string[] =>
  (isOurs(folder) ? readdirSync(folder) : []).map((name) => readFileSync(`${folder}/${name}`, 'utf8'));

export function removeFolder(folder: string): void {
  // Mostly there is none, and `rmSync` is slow to find that out.
  if (existsSync(folder)) attempt(() => rmSync(folder, { recursive: true, force: true }));
}
