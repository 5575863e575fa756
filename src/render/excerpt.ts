import type { RawFrame } from '../stack/frame.js';
import { cleanText } from '../base/clean-text.js';
import { highlight } from './highlight.js';
import type { Style } from './style.js';
import { displayWidth } from '../base/width.js';

const DEFAULT_CONTEXT = 2;
const WIDEST = 120;
const BEFORE_CARET = 60;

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

/** The lines around `frame` with a caret under it; none if the file or the line is gone. */
export function renderExcerpt(frame: RawFrame, { project, colors, contextLines = DEFAULT_CONTEXT }: Style): string[] {
  const source = project.source(frame.file);
  const { line = 0 } = frame;
  const text = source?.line(line);
  if (!source || !text?.trim()) return [];
  let [first, last] = [line, line];
  for (let at = line - 1; at >= Math.max(line - contextLines, 1); at--) if (source.line(at)?.trim()) first = at;
  for (let at = line + 1; at <= line + contextLines && source.line(at) !== undefined; at++) {
    if (source.line(at)?.trim()) last = at;
  }
  const column = Math.max((frame.column ?? 1) - 1, text.search(/\S/));
  const start = startFor(text, column);
  const width = String(last).length;
  const lines: string[] = [];
  for (let at = first; at <= last; at++) {
    const code = highlight(shown(source.line(at) ?? '', start), colors);
    const gutter = `${String(at).padStart(width)} |`;
    const margin = at === line ? `${colors.bold(colors.red('>'))} ${gutter}` : `  ${colors.dim(gutter)}`;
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
