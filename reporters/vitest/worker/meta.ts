import type { RunnerTask } from 'vitest';
import { attempt, type FailureRecord, type Thrown } from '../../../src/capture/index.js';

/** The key in a failed task's `meta` under which records travel to the reporter, and into blob reports. */
export const META_KEY = 'failsite';

export const TIMEOUT_MESSAGE = /^(Test|Hook) timed out in (\d+)ms( while waiting)?/;

/** The environment variable with the URLs from which the setup file loads the running Vitest. */
export const ENTRIES_VARIABLE = 'FAILSITE_VITEST';

/** A stack is most of a record's bytes, and Vitest's copy of the error has it too. So that much of its start is left out. */
type Shortened = Thrown & { leftOut?: number };
type Meta = { [META_KEY]?: (FailureRecord & { thrown: Shortened })[] };

function stackOfCopy(task: RunnerTask, index: number): string {
  const stack = attempt(() => task.result?.errors?.[index]?.stack);
  return typeof stack === 'string' ? stack : '';
}

export function addRecord(task: RunnerTask, { thrown, ...rest }: FailureRecord): void {
  ((task.meta as Meta)[META_KEY] ??= []).push({
    ...rest,
    // A hook may yet change the copy, so the two are compared as Vitest sends them.
    get thrown(): Shortened {
      const start = stackOfCopy(task, rest.index);
      return start && thrown.stack?.startsWith(start)
        ? { ...thrown, stack: thrown.stack.slice(start.length), leftOut: start.length }
        : thrown;
    },
  });
}

/** The records that came with a task, made whole in place. */
export function recordsOf(task: RunnerTask): FailureRecord[] | undefined {
  const records = (task.meta as Meta)[META_KEY];
  for (const { thrown, index } of records ?? []) {
    if (!thrown.leftOut) continue;
    const start = stackOfCopy(task, index);
    // Another reporter may have changed the copy, whose stack is then the one to print.
    thrown.stack = start.length === thrown.leftOut ? start + thrown.stack : start;
    thrown.leftOut = 0;
  }
  return records;
}
