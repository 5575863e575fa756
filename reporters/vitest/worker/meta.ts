import type { RunnerTask } from 'vitest';
import { readString, type FailureRecord, type Thrown } from '../../../src/capture/index.js';

/** The key in a failed task's `meta` under which records travel to the reporter, and into blob reports. */
export const META_KEY = 'failsite';

export const TIMEOUT_MESSAGE = /^(Test|Hook) timed out in (\d+)ms( while waiting)?/;

/** The environment variable with the URLs from which a worker loads the running Vitest. */
export const ENTRIES_VARIABLE = 'FAILSITE_VITEST';

export const entryUrls = (): string[] => process.env[ENTRIES_VARIABLE]?.split(' ') ?? [];

/** A stack is most of a record's bytes. Where Vitest's copy of the error has the same one, only its header and length are sent. */
type Shortened = Thrown & { stackLength?: number };
type Meta = { [META_KEY]?: (FailureRecord & { thrown: Shortened })[] };

const stackOfCopy = (task: RunnerTask, index: number) => readString(task.result?.errors?.[index], 'stack') ?? '';

export function addRecord(task: RunnerTask, { thrown, ...rest }: FailureRecord): void {
  ((task.meta as Meta)[META_KEY] ??= []).push({
    ...rest,
    // A hook may yet change the copy, so the two are compared as Vitest sends them.
    get thrown(): Shortened {
      const stack = stackOfCopy(task, rest.index);
      const frames = stack === thrown.stack ? stack.indexOf('\n    at ') : -1;
      return frames > 0 ? { ...thrown, stack: stack.slice(0, frames), stackLength: stack.length } : thrown;
    },
  });
}

/** The records that came with a task, made whole in place. */
export function recordsOf(task: RunnerTask): FailureRecord[] | undefined {
  const records = (task.meta as Meta)[META_KEY];
  for (const { thrown, index } of records ?? []) {
    if (!thrown.stackLength) continue;
    const stack = stackOfCopy(task, index);
    // If another reporter has changed the copy, the record stays without frames, and those of the copy print.
    if (stack.length === thrown.stackLength && stack.startsWith(thrown.stack ?? '')) thrown.stack = stack;
    thrown.stackLength = 0;
  }
  return records;
}
