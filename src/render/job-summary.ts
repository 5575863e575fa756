// A run's faults in the Markdown of GitHub's job summary. What comes from the user is in HTML or in a fence, where
// GitHub reads no Markdown.
import { cutLine, oneLine } from '../base/clean-text.js';
import { isOwnCode, type Frame } from '../stack/frame.js';
import type { Section } from '../view/section.js';
import { cellsOf, type Row } from './rows.js';
import { renderSection } from './section.js';
import { placeOf, plural, titleOf, type Style } from './style.js';

const MOST_ROWS = 200;
const LONGEST_CELL = 300;
const LONGEST_REPORT = 20_000;
const ROOM = { lines: 80, lineChars: 1_000 };
/** Enough for the table's tags, and for the notes on what is left out. */
const MARGIN = 500;

export interface Summarised {
  entries: { row: Row; section: Section }[];
  commands: string[];
  /** The address of a line on GitHub. */
  linkTo: (frame: Frame) => string | undefined;
}

const escaped = (text: string) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
/** Within `code`, GitHub makes no link of an `@name` or a `#12`. */
const code = (text: string) => `<code>${escaped(cutLine(oneLine(text), LONGEST_CELL))}</code>`;

function fenced(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}\n`;
}

/** As many of `parts`, from the first, as fit in `room` bytes. */
function fitting(parts: (() => string)[], room: number): string[] {
  const kept: string[] = [];
  for (const part of parts) {
    const text = part();
    if ((room -= Buffer.byteLength(text)) < 0) break;
    kept.push(text);
  }
  return kept;
}

/** It takes at most `room` bytes, and is empty if that is too little. */
export function renderJobSummary({ entries, commands, linkTo }: Summarised, plain: Style, room: number): string {
  function place(frame: Frame | undefined): string {
    const link = frame && isOwnCode(frame) && !frame.unmapped ? linkTo(frame) : undefined;
    const text = frame ? code(placeOf(frame, plain)) : '';
    return link ? `<a href="${escaped(link)}">${text}</a>` : text;
  }
  function tableRow({ row, section: { same } }: Summarised['entries'][number]): string {
    const [{ test, view }, { count, reason }] = [same[0], cellsOf(row, false, plain)];
    const cells = [
      count,
      `${code(titleOf(test, plain))}<br>${place(view.focus)}`,
      code(reason),
      row.isAtSite ? '' : place(row.frame),
    ];
    return `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>\n`;
  }
  function folded({ section }: Summarised['entries'][number]): string {
    const report = cutLine(renderSection(section, { ...plain, room: ROOM }).join('\n'), LONGEST_REPORT);
    return `<details><summary>${code(titleOf(section.same[0].test, plain))}</summary>\n\n${fenced(report, 'text')}\n</details>\n\n`;
  }
  const rerun = commands.length > 0 ? `Rerun:\n\n${fenced(commands.join('\n'), 'sh')}\n` : '';
  const left = room - MARGIN - Buffer.byteLength(rerun);
  const rows = fitting(
    entries.slice(0, MOST_ROWS).map((entry) => () => tableRow(entry)),
    left,
  );
  if (rows.length === 0) return '';
  const reports = fitting(
    entries.slice(0, rows.length).map((entry) => () => folded(entry)),
    left - Buffer.byteLength(rows.join('')),
  );
  const rest = (shown: string[], noun: string) =>
    shown.length < entries.length ? `The log has ${plural(entries.length - shown.length, noun)}.\n\n` : '';
  return [
    `\n## failsite: ${plural(entries.length, 'fault')}\n\n`,
    `<table>\n<tr><th>Fails</th><th>First test</th><th>Reason</th><th>Origin</th></tr>\n${rows.join('')}</table>\n\n`,
    rest(rows, 'more fault'),
    ...reports,
    rest(reports, 'more report'),
    rerun,
  ].join('');
}
