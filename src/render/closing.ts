import { cleanText, oneLine, stripColors } from '../base/clean-text.js';
import { cutToWidth, displayWidth } from '../base/width.js';
import type { TestRef } from '../failure/failure.js';
import { samePlace, type Frame } from '../stack/frame.js';
import type { Occurrence } from '../view/section.js';
import { faultOrigin } from '../view/view.js';
import { firstDifference } from './differences.js';
import { headline } from './message.js';
import { countTests } from './section.js';
import { placeOf, plural, type Style } from './style.js';

/** Less room than this after a place is left empty. */
const NARROWEST_TEXT = 12;

/** How many rows of a terminal `lines` take, where it wraps those that are too long. */
export const rowsOf = (lines: string[], width: number): number =>
  lines.reduce((sum, line) => sum + Math.max(Math.ceil(displayWidth(stripColors(line)) / width), 1), 0);

/** A fault in the list. A crash is known by its origin and its message, and a lone assertion by its line and its test's name. */
export interface Row {
  /** One for each error. */
  tests: [TestRef, ...TestRef[]];
  frame: Frame | undefined;
  /** Missing while the test's name stands for it. */
  headline: string | undefined;
  /** The first thing that differs, for a comparison. */
  difference: string | undefined;
  /** Each error is a file's, as it loaded. */
  atLoad: boolean;
}

const isAtLoad = ({ test, view }: Occurrence) => !!test.file && !!view.failure.atLoad;

export function startRow(first: Occurrence): Row {
  const { test, view } = first;
  const frame = view.failure.brokenAt ?? faultOrigin(view) ?? view.focus;
  const isNamed = samePlace(frame, view.focus) && oneLine(test.titles.at(-1) ?? '');
  return {
    tests: [test],
    frame,
    headline: isNamed ? undefined : headline(view.error),
    difference: firstDifference(view.error),
    atLoad: isAtLoad(first),
  };
}

export function addToRow(row: Row, next: Occurrence): void {
  row.tests.push(next.test);
  row.headline ??= headline(next.view.error);
  row.atLoad &&= isAtLoad(next);
}

function countOf({ tests, atLoad }: Row): string {
  const files = new Set(tests.map((test) => (test.titles.length === 0 ? `${test.project}${test.file}` : '')));
  const isOfTests = countTests(tests.map((test) => ({ test }))) > 0;
  return plural(tests.length, isOfTests ? 'test' : atLoad && files.size === tests.length ? 'file' : 'error');
}

function cellsOf(
  row: Row,
  style: Style,
): { count: string; place: string; text: string; name: string; detail?: string } {
  const [{ frame }, [test]] = [row, row.tests];
  const place = frame ? placeOf(frame, style) : oneLine(test.file ? style.project.relative(test.file) : '-');
  const name = oneLine(test.titles.at(-1) ?? '');
  return {
    count: countOf(row),
    place,
    // A comparison's headline says less than what differs.
    text: row.headline === undefined ? name : (row.difference ?? row.headline),
    detail: row.headline === undefined ? row.difference : undefined,
    name: name && test.project ? `[${oneLine(test.project)}] ${name}` : name,
  };
}

/** A test's name, and what differs after it. Where both do not fit, the name keeps up to half of the room. */
function fitted(text: string, detail: string | undefined, room: number): string {
  const hasDetail = detail && room >= 2 * NARROWEST_TEXT;
  const name = hasDetail ? cutToWidth(text, Math.max(room - displayWidth(detail) - 2, Math.floor(room / 2))) : text;
  return cutToWidth((hasDetail ? `${name}: ${detail}` : name).replaceAll('\t', ' '), room);
}

function renderRows(faults: Row[], width: number, style: Style): string[] {
  const cells = faults.map((row) => cellsOf(row, style));
  const seen = new Map<string, number>();
  for (const { place, text } of cells) seen.set(place + text, (seen.get(place + text) ?? 0) + 1);
  // Rows that would look alike are told apart by their first tests.
  const rows = cells.map((row) =>
    seen.get(row.place + row.text) === 1 ? row : { ...row, text: row.name || row.text },
  );
  const widest = (texts: string[]) => texts.reduce((most, text) => Math.max(most, displayWidth(text)), 0);
  const digits = (count: string) => count.indexOf(' ');
  const [figures, nouns] = [
    Math.max(...rows.map(({ count }) => digits(count))),
    widest(rows.map(({ count }) => count.slice(digits(count)))),
  ];
  const places = widest(rows.map(({ place }) => place).filter((place) => displayWidth(place) <= width / 2));
  return rows.map(({ count, place, text, detail }) => {
    const start = `  ${(' '.repeat(figures - digits(count)) + count).padEnd(figures + nouns)}  `;
    const gap = ' '.repeat(Math.max(places - displayWidth(place), 0) + 2);
    const room = width - displayWidth(start + place + gap);
    return start + style.colors.cyan(place) + (room < NARROWEST_TEXT ? '' : gap + fitted(text, detail, room));
  });
}

/** A line for each fault, in at most `height` rows. The first fault is always there, and the last line counts the rest. */
export function renderFaults(faults: Row[], width: number, height: number, style: Style): string[] {
  const { bold, dim } = style.colors;
  for (let shown = Math.min(faults.length, Math.max(height, 1)); shown > 0; shown--) {
    const rest = faults.slice(shown);
    const errors = rest.reduce((sum, { tests }) => sum + tests.length, 0);
    const more = `  … ${plural(rest.length, 'more fault')}${errors > rest.length ? ` with ${errors} failures` : ''}, all reported above`;
    const lines = [
      bold('Failures'),
      ...renderRows(faults.slice(0, shown), width, style),
      ...(errors > 0 ? [dim(more)] : []),
    ];
    if (shown === 1 || rowsOf(lines, width) <= height) return lines;
  }
  return [];
}

/** `commands` are already quoted for the shell. */
export const renderRerun = (commands: string[], { colors }: Style): string[] =>
  commands.length > 0
    ? [colors.bold('Rerun'), ...commands.map((command) => `  ${cleanText(command, false).replaceAll('\n', '\\n')}`)]
    : [];

export function renderHiddenCount(count: number, { colors }: Style): string[] {
  return count > 0 ? [colors.dim(`${plural(count, 'frame')} hidden; FAILSITE_TRACE=full shows them.`)] : [];
}
