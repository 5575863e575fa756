// The ending's line for each fault.
import { oneLine } from '../base/clean-text.js';
import { cutToWidth, displayWidth } from '../base/width.js';
import { sharedStart } from '../compare/spans.js';
import type { TestRef } from '../failure/failure.js';
import { samePlace, type Frame } from '../stack/frame.js';
import type { Aside, Occurrence } from '../view/section.js';
import { faultOrigin } from '../view/view.js';
import { gistOf } from './gist.js';
import { headline } from './message.js';
import { countTests } from './section.js';
import { placeOf, plural, type Style } from './style.js';

/** With less room than this after its place, a row's text takes a line of its own. */
const NARROWEST_TEXT = 24;
/** A row is told apart from those that share the screen with it. */
const NEAR = 24;
/** With less room than this after a name, the reason is left out. */
const NARROWEST_REASON = 16;
/** So much of a reason usually says what went wrong. */
const TELLING_REASON = 24;
const ERROR_CLASS = /^\w*Error: /;
const CONTINUED = '      ';

/** A fault in the list. A crash is known by its origin and its reason, and a lone assertion by its test's name as well. */
export interface Row {
  /** One for each error. */
  tests: TestRef[];
  frame: Frame | undefined;
  reason: string;
  /** The fault is at the test's own line. */
  isAtSite: boolean;
  /** Each error is a file's, as it loaded. */
  atLoad: boolean;
  /** The title of a test that had timed out, and was running beside each of these. */
  follows?: string;
  neverStarted?: boolean;
}

const isAtLoad = ({ test, view }: Occurrence) => !!test.file && !!view.failure.atLoad;

export function startRow(first: Occurrence): Row {
  const { failure, error, focus } = first.view;
  const frame = failure.brokenAt ?? faultOrigin(first.view) ?? focus;
  const reason = failure.timeoutMs === undefined ? gistOf(error) : `timed out after ${failure.timeoutMs} ms`;
  return {
    tests: [first.test],
    frame,
    reason: failure.neverStarted ? 'never started' : reason,
    isAtSite: samePlace(frame, focus),
    atLoad: isAtLoad(first),
    follows: failure.follows,
    neverStarted: failure.neverStarted,
  };
}

export function addToRow(row: Row, next: Occurrence): void {
  row.tests.push(next.test);
  row.atLoad &&= isAtLoad(next);
  if (next.view.failure.follows === undefined) row.follows = undefined;
}

/** The row of an error that came during each of `tests`. */
export function rowOfCommon({ view: { error } }: Aside, tests: TestRef[]): Row {
  const reason = `during each: ${headline(error)}`;
  return { tests, frame: error.origin, reason, isAtSite: false, atLoad: false };
}

export interface Cells {
  count: string;
  place: string;
  /** Empty where the reason says enough. */
  name: string;
  reason: string;
}

function countOf({ tests, atLoad }: Row): string {
  const files = new Set(tests.map((test) => (test.titles.length === 0 ? `${test.project}${test.file}` : '')));
  const isOfTests = countTests(tests.map((test) => ({ test }))) > 0;
  return plural(tests.length, isOfTests ? 'test' : atLoad && files.size === tests.length ? 'file' : 'error');
}

export function cellsOf(row: Row, isNamed: boolean, style: Style): Cells {
  const { frame, reason, tests } = row;
  const [{ file, titles = [], project } = {}] = tests;
  const place = frame ? placeOf(frame, style) : oneLine(file ? style.project.relative(file) : '-');
  const title = isNamed || ((row.isAtSite || !frame) && tests.length === 1) ? oneLine(titles.at(-1) ?? '') : '';
  // A compiler's message starts with the place.
  const said = reason.replace(`${place} - `, '').replaceAll('\t', ' ');
  return {
    count: countOf(row),
    place,
    name: title && project && isNamed ? `[${oneLine(project)}] ${title}` : title.replaceAll('\t', ' '),
    reason: row.follows !== undefined ? `after the timeout: ${said}` : said,
  };
}

/** `text` in `room` columns. Where one of `others` would be cut to the same, it loses the words that they start with. */
function cutApart(text: string, others: string[], room: number): string {
  const cut = cutToWidth(text, room);
  const alike = others.filter((other) => other !== text && cutToWidth(other, room) === cut);
  if (alike.length === 0) return cut;
  const shared = Math.min(...alike.map((other) => sharedStart(text, other)));
  const word = text.lastIndexOf(' ', shared - 1) + 1;
  // The end is kept with as much before it as there is room for.
  const fitting = text.indexOf(' ', text.length - room) + 1 || Infinity;
  const start = Math.min(Math.max(word, shared - Math.floor(room / 2)), fitting);
  return cutToWidth(`…${text.slice(start)}`, room);
}

/**
 * A test's name, and the reason after it. Where both do not fit, the name keeps up to half of the room. If the other half is
 * too little for the reason, and no other row has that reason, the name is left out.
 */
function textOf(cells: Cells, all: Cells[], room: number): string {
  const { reason } = cells;
  const isOwn = all.every((each) => each === cells || each.reason !== reason);
  const isSqueezed =
    Math.min(displayWidth(cells.name), room / 2) + 2 + Math.min(displayWidth(reason), TELLING_REASON) > room;
  const name = isOwn && isSqueezed ? '' : cells.name;
  const nameRoom = Math.max(room - displayWidth(reason) - 2, Math.floor(room / 2));
  const names = all.map((each) => each.name);
  if (name && room - Math.min(displayWidth(name), nameRoom) - 2 < Math.min(NARROWEST_REASON, displayWidth(reason)))
    return cutApart(name, names, room);
  const start = name && `${cutApart(name, names, nameRoom)}: `;
  const reasons = all.flatMap((each) => (!name || each.name === name ? each.reason : []));
  const left = room - displayWidth(start);
  // A long class, such as `TestingLibraryElementError`, would leave no room for what it says.
  const isCrowded = displayWidth(reason) > left && (ERROR_CLASS.exec(reason)?.[0].length ?? 0) > left / 2;
  const bare = (text: string) => (isCrowded ? text.replace(ERROR_CLASS, '') : text);
  return start + cutApart(bare(reason), reasons.map(bare), left);
}

export function renderRows(faults: Row[], style: Style): string[] {
  const plain = faults.map((row) => cellsOf(row, false, style));
  const keys = plain.map((cells) => JSON.stringify({ ...cells, count: 0 }));
  const seen = new Map<string, number>();
  for (const key of keys) seen.set(key, (seen.get(key) ?? 0) + 1);
  // Rows that would look alike are told apart by their first tests.
  const rows = faults.map((row, at) => cellsOf(row, seen.get(keys[at] ?? '') !== 1, style));
  const widest = (texts: string[]) => texts.reduce((most, text) => Math.max(most, displayWidth(text)), 0);
  const digits = (count: string) => count.indexOf(' ');
  const figures = rows.reduce((most, { count }) => Math.max(most, digits(count)), 0);
  const nouns = widest(rows.map(({ count }) => count.slice(digits(count))));
  const places = widest(rows.map(({ place }) => place).filter((place) => displayWidth(place) <= style.width / 2));
  return rows.flatMap((cells, at) => {
    const { count, place } = cells;
    const start = `  ${(' '.repeat(figures - digits(count)) + count).padEnd(figures + nouns)}  `;
    const gap = ' '.repeat(Math.max(places - displayWidth(place), 0) + 2);
    const room = style.width - displayWidth(start + place + gap);
    const near = rows.slice(Math.max(at - NEAR, 0), at + NEAR);
    const [head, whole] = [start + style.colors.cyan(place), textOf(cells, [], Infinity)];
    return room >= Math.min(NARROWEST_TEXT, displayWidth(whole))
      ? head + gap + textOf(cells, near, room)
      : [head, CONTINUED + textOf(cells, near, style.width - CONTINUED.length)];
  });
}
