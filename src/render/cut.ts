// A text of many lines, cut so that what differs stays. So do its ends: a compiler or a child process gives the reason last.
import { distance } from '../compare/spans.js';
import type { ComparedText, Comparison } from './comparisons.js';

const CONTEXT = 2;
const LEAD_IN = 4;
/** A side this many times as long as the other was searched for it, as by `toContain`. */
const SEARCHED = 4;
const MOST_ALIKE = 5;

function bothEnds<T>(items: T[], most: number): T[] {
  if (items.length <= most) return items;
  return [...items.slice(0, Math.ceil(most / 2)), ...items.slice(items.length - Math.floor(most / 2))];
}

const linesIn = ({ expected, received }: Comparison) => [...expected, ...received];
const around = (indexes: number[], by: number) => indexes.flatMap((at) => [at - by, at + by]);
const contextOf = (indexes: number[]) => Array.from({ length: CONTEXT }, (_, at) => around(indexes, at + 1));
const piecesOf = (text: string) => new Set(Array.from({ length: text.length - 2 }, (_, at) => text.slice(at, at + 3)));

/** Of a long side, the few lines that share most three-letter pieces with a short one. */
function mostAlike({ expected, received }: Comparison, values: string[]): number[] {
  const [short, long] = expected.length < received.length ? [expected, received] : [received, expected];
  if (short.length === 0 || long.length < short.length * SEARCHED) return [];
  const sought = piecesOf(short.map((at) => values[at]?.trim()).join('\n'));
  return long
    .map((at) => ({ at, score: [...piecesOf(values[at] ?? '')].filter((piece) => sought.has(piece)).length }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_ALIKE)
    .map(({ at }) => at);
}

/** The lines of each side in layers, from its ends inwards, so that a line and its counterpart stay together. */
function inLayers(sides: number[][]): number[][] {
  const layers: number[][] = [];
  for (const side of sides)
    side.forEach((at, place) => (layers[Math.min(place, side.length - 1 - place)] ??= []).push(at));
  return layers;
}

/** The lines that differ. Those that the other side has too, but for white space or in another place, come last. */
function changesByWorth(comparisons: Comparison[], values: string[]): number[][] {
  const textAt = (at: number) => values[at]?.trim();
  function missingFrom(other: number[], side: number[]): number[] {
    const known = new Set(other.map(textAt));
    return side.filter((at) => !known.has(textAt(at)));
  }
  const [outer = [], ...inner] = inLayers(comparisons.flatMap(({ expected, received }) => [expected, received]));
  const unmatched = comparisons.flatMap(({ expected, received }) => [
    missingFrom(received, expected),
    missingFrom(expected, received),
  ]);
  const alike = comparisons.flatMap((each) => mostAlike(each, values));
  return [outer, alike, ...inLayers(unmatched), ...inner];
}

/** A mock's calls, the nearest miss first. A call that misses just the same lines as a nearer one waits for the other kinds. */
function callsByWorth({ comparisons, values }: ComparedText): { heading: number; hunks: Comparison[] }[] {
  const textOf = (side: number[]) => side.map((at) => values[at]).join('\n');
  const byHeading = new Map<number, Comparison[]>();
  for (const hunk of comparisons) {
    if (hunk.call === undefined) continue;
    if (!byHeading.has(hunk.call)) byHeading.set(hunk.call, []);
    byHeading.get(hunk.call)?.push(hunk);
  }
  const seen = new Map<string, number>();
  return [...byHeading]
    .map(([heading, hunks]) => ({
      heading,
      hunks,
      missed: hunks.flatMap(({ expected }) => expected),
      characters: hunks.reduce((sum, hunk) => sum + distance(textOf(hunk.expected), textOf(hunk.received)), 0),
    }))
    .sort((a, b) => a.missed.length - b.missed.length || a.characters - b.characters)
    .map((call) => {
      const kind = textOf(call.missed);
      const round = seen.get(kind) ?? 0;
      seen.set(kind, round + 1);
      return { ...call, round };
    })
    .sort((a, b) => a.round - b.round);
}

/** The indexes of the lines from the most telling to the least, in groups. */
function* byWorth(text: ComparedText): Generator<number[]> {
  const { lines, values } = text;
  const all = lines.map((_, at) => at);
  yield [0, lines.length - 1];
  // The lines above a list of calls say what was expected, and that these are what was received.
  yield all.slice(0, Math.min(text.comparisons.find(({ call }) => call !== undefined)?.call ?? 0, LEAD_IN));
  for (const { heading, hunks } of callsByWorth(text)) {
    yield [heading];
    yield* changesByWorth(hunks, values);
    yield* contextOf(hunks.flatMap(linesIn));
  }
  const others = text.comparisons.filter(({ call }) => call === undefined);
  const changed = others.flatMap(linesIn);
  const [outer = [], alike = [], ...inner] = changesByWorth(others, values);
  yield* [outer, alike, ...contextOf(alike), ...inner];
  yield all.slice(
    0,
    changed.reduce((first, at) => Math.min(first, at), changed[0] ?? 0),
  );
  yield* contextOf(changed);
  yield all;
}

/** The indexes of at most `most` lines to print. */
export function keepLines(text: ComparedText, most: number): Set<number> {
  const { lines } = text;
  if (lines.length <= most) return new Set(lines.keys());
  const kept = new Set<number>();
  for (const group of byWorth(text)) {
    const fresh = [...new Set(group)].filter((at) => at in lines && !kept.has(at));
    for (const at of bothEnds(fresh, most - kept.size)) kept.add(at);
    if (kept.size >= most) break;
  }
  // A count in place of one line saves nothing.
  for (const at of [...kept]) if (kept.has(at + 2)) kept.add(at + 1);
  return kept;
}
