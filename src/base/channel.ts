// A channel takes texts from a test process to the reporter, through a temporary folder for each subject. A folder is made
// only when there is something to tell, and removed once that is read, so that an interrupted run seldom has one to leave behind.
// A handler for Ctrl-C would keep it from stopping a test that loops for ever in the reporter's own process.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt } from './safely.js';

// Taken now, before a test can replace them.
const { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } = fs;
const [hasher, newId] = [createHash, randomUUID];

/** The name of a new channel, which is the start of its folders' paths. */
export const newChannel = (): string => path.join(os.tmpdir(), `failsite-${newId()}`);

const folderFor = (channel: string, subject: string) => `${channel}-${hasher('sha256').update(subject).digest('hex')}`;

/** Whether `folder` is there and is this user's: anyone may make one in the temporary folder. */
function isOurs(folder: string): boolean {
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  return !!stats?.isDirectory() && stats.uid === (process.geteuid?.() ?? stats.uid);
}

export function sendText(channel: string, subject: string, text: string): void {
  const folder = folderFor(channel, subject);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (isOurs(folder)) writeFileSync(`${folder}/${newId()}`, text);
}

/** All that was sent on `subject`. */
export function readTexts(channel: string, subject: string): string[] {
  const folder = folderFor(channel, subject);
  return (isOurs(folder) ? readdirSync(folder) : []).map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
}

export function removeTexts(channel: string, subject: string): void {
  attempt(() => rmSync(folderFor(channel, subject), { recursive: true, force: true }));
}
