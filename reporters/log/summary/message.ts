import { isExcerpt } from '../frame-line.js';

const ERROR_START = /(?<=^|[\s[])(?:[A-Z]\w{0,100})?(?:Error|Exception|Warning)(?: \[\w+\])?(?::|$)/;
const DIFF_LINE = /^(?:[+-] |Expected|Received)/;
// Jest prints this above everything that a test logs, and the frames of the call below it, after a blank line.
const JEST_CONSOLE = /^console\.[a-z]+(?: \S+:\d+.*)?$/i;
const CAUSE = /^(?:\[cause\]:|cause:|Caused by:|Cause:$)/;

export const isCause = (text: string): boolean => CAUSE.test(text);

export const namesError = (text: string): boolean => !DIFF_LINE.test(text) && ERROR_START.test(text);

/** The trimmed lines, less the blank ones and those of excerpts. */
export const textOf = (lines: string[]): string[] =>
  lines.map((line) => line.trim()).filter((line) => line && !isExcerpt(line));

/**
 * The message of the logged error whose frames follow `above`, the lines since the last trace. It is empty where
 * those frames are a cause's, or belong to no error.
 */
export function findMessage(above: string[]): string[] {
  const all = textOf(above);
  const heading = all.findLastIndex((line) => JEST_CONSOLE.test(line));
  const lines = all.slice(heading + 1);
  const named = lines.findLastIndex(namesError);
  if (above.at(-1) === '' && (heading >= 0 || named < 0)) return [];
  const start = named < 0 ? lines.length - 1 : named;
  const first = lines[start];
  if (first === undefined || isCause(first) || lines[0] === 'Cause:') return [];
  // What a logger wrote before the error's name, such as a request's id, is no part of it.
  return [first.slice(Math.max(first.search(ERROR_START), 0)), ...lines.slice(start + 1)];
}
