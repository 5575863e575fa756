// One long line, cut so that each place where it differs from its counterpart stays.
import { nearMatches, partings, type Span } from '../compare/spans.js';
import type { ComparedText } from './comparisons.js';

/** What stands for `count` characters that are left out. `isFirst` is true once in a line. */
export type Gap = (count: number, isFirst: boolean) => string;

/** The characters kept on each side of a difference, where there is room. */
const CONTEXT = 100;
const LEAST_SHARE = 60;
/** A note on a gap takes about as much room as this. */
const SHORTEST_GAP = 25;
const COLOR = /\x1b\[[\d;:]{0,64}m/g;
// Both values in one line: chai's `'…' to deeply equal '…'`, and node:assert's `'…' == '…'`.
const VERB = /(?<=['"\]}]) (?:to(?: [a-z]{1,12}){1,4}|[!=]==?) (?=['"[{])/;

const differences = (line: string, other: string): Span[] => [...partings(line, other)];
const unquoted = (value: string) => value.trim().replace(/^(?:not )?["'/]?|["'/]$/g, '');
const moved = (spans: Span[], by: number) => spans.map(({ start, end }) => ({ start: start + by, end: end + by }));
const sizeOf = (spans: Span[]) => spans.reduce((sum, { start, end }) => sum + end - start, 0);

/** For each line longer than `most`, a few lines that may be its counterpart. */
function candidatesIn({ plain, comparisons }: ComparedText, most: number): Map<number, number[]> {
  const isLong = (at: number) => (plain[at]?.length ?? 0) > most / 2;
  const candidates = new Map<number, number[]>();
  function pair(side: number[], other: number[]): void {
    const longOnes = other.filter(isLong);
    let rank = 0;
    side.forEach((at, place) => {
      if (!isLong(at) || other.length === 0) return;
      const around = [0, -1, 1, -2, 2].map((shift) => longOnes[rank + shift]);
      const found = [other[place], other[other.length - side.length + place], ...around, other[0]];
      candidates.set(
        at,
        [...new Set(found)].flatMap((each) => each ?? []),
      );
      rank++;
    });
  }
  for (const { expected, received } of comparisons.toReversed()) {
    pair(expected, received);
    pair(received, expected);
  }
  // Where nothing tells the sides, as in `got …` above `wanted …`, the long lines next to it may.
  const others = plain.flatMap((_, at) => (isLong(at) && !candidates.has(at) ? at : []));
  others.forEach((at, place) =>
    candidates.set(
      at,
      [others[place - 1], others[place + 1]].flatMap((each) => each ?? []),
    ),
  );
  return candidates;
}

/** The parts of a line that must stay, or all of it if nothing is known of them. */
function tellingSpans({ plain, values }: ComparedText, at: number, candidates: number[]): Span[] {
  const [line = '', value = ''] = [plain[at], values[at]];
  const others = candidates.map((other) => values[other] ?? '');
  const isShort = (other: string) => other.length < value.length / 2;
  const choices = others.filter((other) => !isShort(other)).map((other) => differences(value, other));
  const verb = VERB.exec(value);
  if (verb) {
    const second = verb.index + verb[0].length;
    const [left, right] = [value.slice(0, verb.index), value.slice(second)];
    choices.push([...differences(left, right), ...moved(differences(right, left), second)]);
  }
  const whole = [{ start: 0, end: value.length }];
  const [closest = whole] = choices.filter((spans) => spans.length > 0).sort((a, b) => sizeOf(a) - sizeOf(b));
  const isAlike = sizeOf(closest) < value.length / 2;
  const sought = isAlike ? [] : others.filter(isShort).flatMap((other) => nearMatches(value, unquoted(other)));
  return moved([...sought, ...closest], line.length - value.length);
}

/** About `most` characters in all: the line's ends, and an equal share around each span. A long span keeps its two ends. */
function windowsFor(spans: Span[], length: number, most: number): Span[] {
  const shown = spans.slice(0, Math.max(Math.floor(most / LEAST_SHARE), 1));
  const share = Math.floor(most / shown.length);
  const context = Math.min(CONTEXT, Math.floor(share / 3));
  const wanted = shown.flatMap((span) => {
    const [start, end] = [Math.max(span.start - context, 0), Math.min(span.end + context, length)];
    const half = Math.floor(share / 2);
    return end - start <= share
      ? { start, end }
      : [
          { start, end: start + half },
          { start: end - half, end },
        ];
  });
  const ends = [
    { start: 0, end: context },
    { start: length - context, end: length },
  ];
  const windows: Span[] = [];
  for (const window of [...ends, ...wanted].sort((a, b) => a.start - b.start)) {
    const last = windows.at(-1);
    if (last && window.start - last.end < SHORTEST_GAP) last.end = Math.max(last.end, window.end);
    else windows.push(window);
  }
  return windows;
}

/** The `windows` of a line, which are counted without its colours. A colour that starts or ends in a gap still does. */
function keepWindows(line: string, plain: string, windows: Span[], gap: Gap): string {
  const codes = [...line.matchAll(COLOR)];
  let [next, skipped] = [0, 0];
  /** Turns a place in `plain` into one in `line`. Each call asks for a later place. */
  function placeOf(at: number): number {
    const whole = /[\udc00-\udfff]/.test(plain.charAt(at)) ? at - 1 : at;
    for (let code; (code = codes[next]) && code.index - skipped < whole; next++) skipped += code[0].length;
    return at === plain.length ? line.length : whole + skipped;
  }
  return windows
    .map(({ start, end }, at) => {
      const [first, from, last] = [next, placeOf(start), next];
      const inGap = codes.slice(first, last).map(([code]) => code);
      // Of equal codes, the last one decides.
      const colors = [...new Set(inGap.reverse())].reverse().join('');
      const before = windows[at - 1];
      return (before ? gap(start - before.end, at === 1) + colors : '') + line.slice(from, placeOf(end));
    })
    .join('');
}

/** Gives the line of `text` at an index, cut to about `most` characters. */
export function lineCutter(text: ComparedText, most: number, gap: Gap): (at: number) => string {
  let candidates: Map<number, number[]> | undefined;
  return (at) => {
    const [line = '', plain = ''] = [text.lines[at], text.plain[at]];
    if (plain.length <= most) return line;
    candidates ??= candidatesIn(text, most);
    const spans = tellingSpans(text, at, candidates.get(at) ?? []);
    return keepWindows(line, plain, windowsFor(spans, plain.length, most), gap);
  };
}
