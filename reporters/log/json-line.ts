// Structured logs have one JSON object a line, with each stack in a string.
import { LIMITS } from '../../src/base/limits.js';
import { attempt } from '../../src/base/safely.js';

const LONGEST_JSON_LINE = 1_000_000;
const LONGEST_PREFIX = 500;
const OPENS_OBJECT = /\{\s*"/;
// The closing quote is optional, or a line that was cut short would be searched again from each `\"`.
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"?/gs;
const ESCAPED_FRAME = /\\n(?: |\\t)+at /;

/** How long a line that starts so may be, and still be read. */
export function longestLine(start: string): number {
  const isJson = start.length > LIMITS.lineChars && OPENS_OBJECT.test(start.slice(0, LONGEST_PREFIX));
  return isJson ? LONGEST_JSON_LINE : LIMITS.lineChars;
}

export const mayHoldStack = (line: string): boolean =>
  line.includes('\\n') && ESCAPED_FRAME.test(line) && OPENS_OBJECT.test(line.slice(0, LONGEST_PREFIX));

/** `line` with each string that holds a stack passed through `clean`. All else in it stays as it is written. */
export function replaceStacks(line: string, clean: (stack: string) => string): string {
  const start = line.search(OPENS_OBJECT);
  const json = line.slice(start).replace(STRING, (literal) => {
    const stack = ESCAPED_FRAME.test(literal) ? attempt(() => JSON.parse(literal) as string) : undefined;
    const cleaned = stack && clean(stack);
    return cleaned === stack ? literal : JSON.stringify(cleaned);
  });
  return line.slice(0, start) + json;
}
