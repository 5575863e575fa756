import type { RunnerTask } from 'vitest';
import { readString, type FailureRecord, type Thrown } from '../../../src/capture/index.js';

/** The key in a failed task's `meta` under which records travel to the reporter, and into blob reports. */
export const META_KEY = 'failsite';

export const TIMEOUT_MESSAGE = /^(Test|Hook) timed out in (\d+)ms( while waiting)?/;

/**
 * A stack is most of a record's bytes. Where Vitest's copy of the error has the same one, only its length is sent, and its
 * header if that is not the usual one.
 */
type Shortened = Thrown & { stackLength?: number };
type Meta = { [META_KEY]?: (FailureRecord & { thrown: Shortened })[] };

const stackOfCopy = (task: RunnerTask, index: number) => readString(task.result?.errors?.[index], 'stack') ?? '';

const usualHeader = ({ name, message }: Thrown) => `${name}: ${message}`;

// Taken before a test can spy on them.
const { defineProperty, keys } = Object;

/** Leaves out what is `undefined` or `false`, which Vitest would send. */
function withoutBlanks<Value extends object>(value: Value): Value {
  const kept = {} as Value;
  for (const key of keys(value) as (keyof Value)[])
    if (value[key] !== undefined && value[key] !== false) kept[key] = value[key];
  return kept;
}

function shortened(thrown: Thrown, stack: string): Shortened {
  const frames = stack === thrown.stack ? stack.indexOf('\n    at ') : -1;
  if (frames <= 0) return thrown;
  const header = stack.slice(0, frames);
  return withoutBlanks({
    ...thrown,
    stack: header === usualHeader(thrown) ? undefined : header,
    stackLength: stack.length,
  });
}

export function addRecord(task: RunnerTask, record: FailureRecord): void {
  const { index, thrown, waiting, inHook } = record;
  const sent = withoutBlanks(record);
  // A missing `inHook` means "not known".
  if (inHook === false) sent.inHook = false;
  if (waiting) sent.waiting = withoutBlanks(waiting);
  // A hook may yet change the copy, so the two are compared as Vitest sends them.
  defineProperty(sent, 'thrown', { get: () => shortened(thrown, stackOfCopy(task, index)) });
  ((task.meta as Meta)[META_KEY] ??= []).push(sent);
}

/** The records that came with a task, made whole in place. */
export function recordsOf(task: RunnerTask): FailureRecord[] | undefined {
  const records = (task.meta as Meta)[META_KEY];
  for (const { thrown, index } of records ?? []) {
    if (!thrown.stackLength) continue;
    const [stack, header] = [stackOfCopy(task, index), thrown.stack ?? usualHeader(thrown)];
    // If another reporter has changed the copy, the record stays without frames, and those of the copy print.
    thrown.stack = stack.length === thrown.stackLength && stack.startsWith(header) ? stack : header;
    thrown.stackLength = 0;
  }
  return records;
}
