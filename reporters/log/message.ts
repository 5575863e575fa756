import { isExcerpt } from './frame-line.js';

const ERROR_START = /(?<=^|[\s[])(?:[A-Z]\w{0,100})?(?:Error|Exception|Warning)(?: \[\w+\])?(?::|$)/;
const DIFF_LINE = /^(?:[+-] |Expected|Received)/;
const JEST_TITLE = /^(?:●|ΓùÅ|ÔùÅ) /;
// Jest prints a frame under everything that a test logs.
const JEST_CONSOLE = /^console\.[a-z]+$/i;
const CAUSE = /^(?:\[cause\]:|cause:|Caused by:|Cause:$)/;

/**
 * The message of the error whose frames follow `above`, the trimmed lines since the last trace. It is `undefined`
 * where those frames are a cause's, or belong to no error.
 */
export function findMessage(above: string[]): string[] | undefined {
  const lines = above.filter((line) => line && !isExcerpt(line));
  const jest = lines.findLastIndex((line) => JEST_TITLE.test(line) || JEST_CONSOLE.test(line));
  if (jest >= 0) {
    // Jest leaves the name `Error` out, so its messages are known by the title above them.
    const message = lines.slice(jest + 1);
    return JEST_CONSOLE.test(lines[jest] ?? '') || message.length === 0 ? undefined : message;
  }
  const named = lines.findLastIndex((line) => !DIFF_LINE.test(line) && ERROR_START.test(line));
  const start = named < 0 ? lines.length - 1 : named;
  const first = lines[start];
  if (first === undefined || CAUSE.test(first) || lines[0] === 'Cause:') return undefined;
  // What a logger wrote before the error's name, such as a request's id, is no part of it.
  return [first.slice(Math.max(first.search(ERROR_START), 0)), ...lines.slice(start + 1)];
}
