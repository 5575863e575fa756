// A record goes to the reporter on node:test's own error, which is the one thing that it sends whole from a test process.
import { attempt, isObject, readString } from '../../../src/base/safely.js';
import type { FailureRecord } from '../../../src/failure/record.js';

export interface NodeRecord extends FailureRecord {
  /** The file that was run. A test may be declared in another. */
  file?: string;
  /** Several tests may be cancelled with one error. */
  owner: string;
  /** It was cancelled while it waited for its turn. */
  neverStarted?: boolean;
}

const KEY = 'failsiteRecords';

export const TIMEOUT = /^test timed out after (\d+)ms$/;

export const ownerKey = (name: string, line: number | undefined): string => `${line}:${name}`;

export const recordsOn = (error: unknown): NodeRecord[] =>
  attempt(() => JSON.parse(readString(error, KEY) ?? '[]') as NodeRecord[]) ?? [];

/** It is not enumerable, so that no other reporter prints it. */
export function addRecord(error: unknown, record: NodeRecord): void {
  const value = JSON.stringify([...recordsOn(error), record]);
  if (isObject(error)) Object.defineProperty(error, KEY, { value, configurable: true });
}
