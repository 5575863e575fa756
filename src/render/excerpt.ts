import type { RawFrame } from '../stack/frame.js';
import type { Source } from '../source/source.js';
import { linesOfStatement } from '../source/statement.js';
import { cleanText } from '../base/clean-text.js';
import { highlight } from './highlight.js';
import type { Style } from './style.js';
import { displayWidth } from '../base/width.js';

const DEFAULT_CONTEXT = 2;
const WIDEST = 120;
const BEFORE_CARET = 60;
const ENDS_FUNCTION = /^}/;
const CLOSERS = /^[\s)\]},]+$/;
/** A statement of more lines than this keeps so many at its start and its end, and those of the site. */
const LONG_STATEMENT = 6;
const KEPT = { start: 3, end: 1 };

// A tab becomes spaces, so that the caret is right wherever the terminal has its tab stops.
const printable = (code: string) => cleanText(code.replaceAll('\x1b', '\\x1b'), false).replaceAll('\t', '  ');

/** The part of `line` from `start` that fits, with an ellipsis on each side that is cut. */
function windowOf(line: string, start: number, end = start + WIDEST): string {
  const part = line.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
  return (start > 0 && line ? '…' : '') + printable(part);
}

const shown = (line: string, start: number) =>
  windowOf(line, start).trimEnd() + (line.length > start + WIDEST ? '…' : '');

const startFor = (line: string, column: number) =>
  line.length > WIDEST && column > WIDEST - 20 ? Math.min(column, line.length) - BEFORE_CARET : 0;

/** What an excerpt is of: a site, a site whose line is enough, or an origin, which has no `>`. */
type Kind = 'site' | 'line' | 'origin';

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** The lines around `line`, without blank ones at the ends. An origin's stop where its function does. */
function contextOf(source: Source, line: number, above: number, below: number, stopsAtEnd = false): number[] {
  let [first, last] = [line, line];
  for (let at = line - 1; at >= Math.max(line - above, 1); at--) if (source.line(at)?.trim()) first = at;
  for (let at = line + 1; at <= line + below && source.line(at) !== undefined; at++) {
    if (source.line(at)?.trim()) last = at;
    if (stopsAtEnd && ENDS_FUNCTION.test(source.line(at) ?? '')) break;
  }
  return range(first, last);
}

/** The lines to show. What follows a site did not run, so only the rest of its statement is shown. */
function linesOf(source: Source, frame: RawFrame, kind: Kind, given: number | undefined): number[] {
  const { line = 0 } = frame;
  if (given !== undefined || kind === 'line') return contextOf(source, line, given ?? 0, given ?? 0);
  if (kind === 'origin') return contextOf(source, line, DEFAULT_CONTEXT, DEFAULT_CONTEXT, true);
  const [first, last] = linesOfStatement(source, frame) ?? [line, line];
  // Closing brackets above the site say nothing, so the statement's start gets their room.
  const isCloser = (at: number) => at > first && at < line && CLOSERS.test(source.line(at) ?? '');
  const above = contextOf(source, line, DEFAULT_CONTEXT, 0);
  const context = above.slice(above.findIndex((at) => !isCloser(at)));
  const start = first + KEPT.start + above.length - context.length;
  const isKept = (at: number) => last - first < LONG_STATEMENT || at < start || at > last - KEPT.end;
  const lines = [...context, ...range(first, last).filter(isKept)];
  // The mark of a gap takes as much room as one line.
  const filled = lines.flatMap((at) => (lines.includes(at + 2) ? [at, at + 1] : at));
  return [...new Set(filled)].sort((a, b) => a - b);
}

/** The lines around `frame` with a caret under it; none if the file or the line is gone. */
export function renderExcerpt(frame: RawFrame, { project, colors, contextLines }: Style, kind: Kind): string[] {
  const source = project.source(frame.file);
  const { line = 0 } = frame;
  const text = source?.line(line);
  if (!source || !text?.trim()) return [];
  const numbers = linesOf(source, frame, kind, contextLines);
  const column = Math.max((frame.column ?? 1) - 1, text.search(/\S/));
  const start = startFor(text, column);
  const width = String(numbers.at(-1)).length;
  const lines: string[] = [];
  for (const at of numbers) {
    if (lines.length > 0 && !numbers.includes(at - 1)) lines.push(colors.dim(`  ${' '.repeat(width)} | …`));
    const code = highlight(shown(source.line(at) ?? '', start), colors);
    const gutter = `${String(at).padStart(width)} |`;
    const mark = at === line && kind !== 'origin' ? colors.bold(colors.red('>')) : ' ';
    const margin = `${mark} ${at === line ? gutter : colors.dim(gutter)}`;
    lines.push(code ? `${margin} ${code}` : margin);
    if (at !== line) continue;
    const offset = ' '.repeat(displayWidth(windowOf(text, start, column)));
    lines.push(`  ${colors.dim(`${' '.repeat(width)} |`)} ${offset}${colors.bold(colors.red('^'))}`);
  }
  return lines;
}

/** The one source line of `frame`, without its indentation. */
export function renderSourceLine(frame: RawFrame, { project, colors }: Style): string | undefined {
  const text = project.source(frame.file)?.line(frame.line ?? 0);
  return text?.trim() ? highlight(shown(text, startFor(text, frame.column ?? 1)).trimStart(), colors) : undefined;
}
