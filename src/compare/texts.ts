// Where two strings part. A short one differs once. A long one is aligned by its lines, and then within each line.
import { couplesIn, gapsBetween, range, type Couple } from './align.js';
import { asSeen, noteAt, noteOnAll } from './characters.js';
import type { Found, TextPlace } from './difference.js';
import type { Pair } from './pair.js';
import { distance, nearMatches, partings, sharedStart } from './spans.js';

type Texts = Pair<string, string>;

/** A string up to this length prints whole. */
export const SHORT_TEXT = 60;
/** Finding where two lines agree again costs about this much for each character that is passed. */
const WORK_PER_CHAR = 0.5;

function placeAt({ received, expected }: Texts, inReceived: number, inExpected: number, note?: string): TextPlace {
  // Not between the halves of a surrogate pair.
  const back = /[\ud800-\udbff]/.test(received.charAt(inReceived - 1)) ? 1 : 0;
  const place = { inReceived: inReceived - back, inExpected: inExpected - back };
  return { ...place, note: note ?? noteAt(received, expected, place.inReceived, place.inExpected) };
}

/** The lines of a text without their endings, and where each starts. */
function linesOf(text: string, hasReturns: boolean): { lines: string[]; starts: number[] } {
  const lines = text.split('\n');
  let next = 0;
  const starts = lines.map((line) => (next += line.length + 1) - line.length - 1);
  return { lines: hasReturns ? lines.map((line) => line.replace(/\r$/, '')) : lines, starts };
}

/** The first line ending, where one text has `\r\n` and the other none. */
function lineEndings(pair: Texts): Found[] {
  const [inReceived, inExpected] = [pair.received.search(/\r?\n/), pair.expected.search(/\r?\n/)];
  const isSame = pair.received[inReceived] === pair.expected[inExpected];
  if (inReceived < 0 || inExpected < 0 || isSame) return [];
  return [pair.found('changed', { place: { inReceived, inExpected, note: 'the line endings differ' } })];
}

function compareLines(pair: Texts): Found[] {
  const { work } = pair.judge;
  const endings = lineEndings(pair);
  const [got, wanted] = [linesOf(pair.received, endings.length > 0), linesOf(pair.expected, endings.length > 0)];
  work.allowFor(wanted.lines.length);
  const linesAt = (a: number, b: number) => [got.lines[a] ?? '', wanted.lines[b] ?? ''] as const;
  const isCommon = (a: number, b: number) => (work.spend(1), got.lines[a] === wanted.lines[b]);
  const apart = (a: number, b: number) => (work.spend(1), distance(...linesAt(a, b)));

  function differencesOf([a, b]: Couple): Found[] {
    const [inReceived = 0, inExpected = 0] = [got.starts[a ?? -1], wanted.starts[b ?? -1]];
    if (a === undefined || b === undefined) {
      const isFinalBreak = inReceived === pair.received.length || inExpected === pair.expected.length;
      const note = isFinalBreak && (inReceived || inExpected) ? 'a line break at the end' : undefined;
      return [pair.found(a === undefined ? 'missing-line' : 'extra-line', { place: { inReceived, inExpected, note } })];
    }
    const found: Found[] = [];
    for (const { start, end, otherStart } of partings(...linesAt(a, b))) {
      found.push(pair.found('changed', { place: placeAt(pair, inReceived + start, inExpected + otherStart) }));
      // A short line prints whole.
      if (linesAt(a, b).every((line) => line.length <= SHORT_TEXT)) break;
      work.spend(Math.min(end - start, 20_000) * WORK_PER_CHAR);
    }
    return found;
  }

  const gaps = work.ifAffordable(() => gapsBetween(got.lines.length, wanted.lines.length, isCommon));
  const couples = gaps && work.ifAffordable(() => gaps.flatMap((gap) => couplesIn(gap, apart)));
  const byPlace = () =>
    range(0, Math.max(got.lines.length, wanted.lines.length)).map((at): Couple => [
      at < got.lines.length ? at : undefined,
      at < wanted.lines.length ? at : undefined,
    ]);
  return endings.concat((couples ?? byPlace()).flatMap(differencesOf));
}

export function compareTexts(pair: Texts): Found[] {
  const { received, expected } = pair;
  const note = noteOnAll(received, expected);
  if (!note && Math.max(received.length, expected.length) > SHORT_TEXT) return compareLines(pair);
  const at = sharedStart(received, expected);
  return [pair.found('changed', { place: placeAt(pair, at, at, note) })];
}

/** For a text that does not contain the expected one: where it would, but for what cannot be seen. */
export function findNearly(pair: Texts): Found | undefined {
  const { received, expected } = pair;
  if (!asSeen(received).includes(asSeen(expected))) return undefined;
  const [match] = nearMatches(received, expected, 1);
  const length = match ? sharedStart(received, expected, match.start) : 0;
  const place = match && placeAt(pair, match.start + length, length);
  return place?.note ? pair.found('changed', { place }) : undefined;
}
