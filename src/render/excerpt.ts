import type { RawFrame } from '../stack/frame.js';
import type { Source } from '../source/source.js';
import { cleanText } from '../base/clean-text.js';
import { highlight } from './highlight.js';
import type { Style } from './style.js';
import { displayWidth } from '../base/width.js';

const DEFAULT_CONTEXT = 2;
const WIDEST = 120;
const BEFORE_CARET = 60;
const UNFINISHED = /(?:[([{,.?:=+&|`]|=>)\s*$/;
const ENDS_FUNCTION = /^}/;
const CONTINUED = /^\s*[.?:&|+]/;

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

/** The first and last line to show. What follows a site did not run, so only the rest of its statement is shown. */
function rangeOf(source: Source, line: number, kind: Kind, given: number | undefined): [number, number] {
  const context = given ?? (kind === 'line' ? 0 : DEFAULT_CONTEXT);
  const goesOn = (at: number) => UNFINISHED.test(source.line(at - 1) ?? '') || CONTINUED.test(source.line(at) ?? '');
  let [first, last] = [line, line];
  for (let at = line - 1; at >= Math.max(line - context, 1); at--) if (source.line(at)?.trim()) first = at;
  for (let at = line + 1; at <= line + context && source.line(at) !== undefined; at++) {
    if (kind === 'site' && given === undefined && !goesOn(at)) break;
    if (source.line(at)?.trim()) last = at;
    if (kind === 'origin' && given === undefined && ENDS_FUNCTION.test(source.line(at) ?? '')) break;
  }
  return [first, last];
}

/** The lines around `frame` with a caret under it; none if the file or the line is gone. */
export function renderExcerpt(frame: RawFrame, { project, colors, contextLines }: Style, kind: Kind): string[] {
  const source = project.source(frame.file);
  const { line = 0 } = frame;
  const text = source?.line(line);
  if (!source || !text?.trim()) return [];
  const [first, last] = rangeOf(source, line, kind, contextLines);
  const column = Math.max((frame.column ?? 1) - 1, text.search(/\S/));
  const start = startFor(text, column);
  const width = String(last).length;
  const lines: string[] = [];
  for (let at = first; at <= last; at++) {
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
