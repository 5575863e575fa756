// The part of a long string around a place where it differs from another.
import { sharedStart } from '../compare/spans.js';
import { escaped, quote } from '../show/leaf.js';
import type { Secrets } from '../show/secrets.js';
import { MARGIN } from '../show/show.js';
import type { Difference } from './differences.js';

/** With a label, so many characters fit a terminal of 80 columns. */
const WIDTH = 60;
/** How many of them come before the place, where the line is too long to show whole. */
const BEFORE = 24;

/** The line and column of `offset`, from 1. A text of one line has only a column. */
export function positionOf(text: string, offset: number): Pick<Difference, 'line' | 'column'> {
  let [line, start] = [1, 0];
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', start))
    [line, start] = [line + 1, at + 1];
  return { line: text.includes('\n') ? line : undefined, column: offset - start + 1 };
}

/** A line in two parts: before a place, and from there on. */
export interface SplitLine {
  before: string;
  after: string;
}

/** The line around `offset`, with its secrets withheld. `withEnding` keeps a line ending that is at `offset`. */
export function lineAround(whole: string, offset: number, secrets: Secrets, withEnding = false): SplitLine {
  const start = Math.max(offset - MARGIN, 0);
  const text = secrets.mask(whole.slice(start, offset + MARGIN));
  const at = sharedStart(text, secrets.mask(whole.slice(start, offset)));
  return {
    before: text.slice(0, at).split('\n').at(-1) ?? '',
    after: ((withEnding && /^\r?\n/.exec(text.slice(at))) || /^[^\n]*?(?=\r?\n|$)/.exec(text.slice(at)))?.[0] ?? '',
  };
}

const withoutHalves = (text: string) => text.replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');

/** The lines in quotes, cut alike. The `carets` count the characters of each before the place. */
export function windowsOn(lines: SplitLine[]): { texts: string[]; carets: number[]; isCut: boolean } {
  const isCut = lines.some(({ before, after }) => before.length + after.length > WIDTH);
  const longestAfter = Math.max(...lines.map(({ after }) => after.length));
  const lead = isCut ? Math.max(BEFORE, WIDTH - longestAfter) : WIDTH;
  // An é and an e with a combining accent are drawn alike.
  const isComposed = lines.length > 1 && new Set(lines.map(({ after }) => after.normalize())).size === 1;
  const spelled = (text: string) => (isComposed ? text.replace(/[^\0-\x7f…]/gu, escaped) : text);
  const cut = lines.map(({ before, after }) => {
    const start = before.length > lead ? `…${withoutHalves(before.slice(-lead))}` : before;
    const room = WIDTH - Math.min(before.length, lead);
    const text = quote(start + (after.length > room ? `${withoutHalves(after.slice(0, room))}…` : after));
    const caret = quote(start).length - 1;
    return { text: text.slice(0, caret) + spelled(text.slice(caret)), caret };
  });
  return { texts: cut.map(({ text }) => text), carets: cut.map(({ caret }) => caret), isCut };
}
