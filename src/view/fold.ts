import { cycleAt } from '../base/cycles.js';
import { locationOf, samePlace, type Frame } from '../stack/frame.js';

/** A line of a printed trace. */
export type TraceEntry =
  | { type: 'frame'; frame: Frame }
  /** The `frames` entries above come `times` more times. */
  | { type: 'repeat'; frames: number; times: number }
  /** `count` frames that a filter folded, or that `maxFrames` left out. */
  | { type: 'gap'; count: number };

const LONGEST_CYCLE = 20;
const FEWEST_ROUNDS = 3;

const same = (a: TraceEntry | undefined, b: TraceEntry | undefined) =>
  a?.type === 'frame' && b?.type === 'frame' && samePlace(a.frame, b.frame);

/** Folds recursion to one cycle and a count. */
export function foldRecursion(entries: TraceEntry[]): TraceEntry[] {
  const folded: TraceEntry[] = [];
  for (let at = 0; at < entries.length;) {
    const cycle = cycleAt(entries, at, LONGEST_CYCLE, same, ({ rounds }) => rounds >= FEWEST_ROUNDS);
    folded.push(...entries.slice(at, at + (cycle?.length ?? 1)));
    if (cycle) folded.push({ type: 'repeat', frames: cycle.length, times: cycle.rounds - 1 });
    // Where the engine stopped recording in mid-cycle, that part of a round says nothing new.
    at = !cycle ? at + 1 : cycle.end === entries.length ? cycle.end : at + cycle.length * cycle.rounds;
  }
  return folded;
}

/** Keeps the innermost `most` frames, with `site` among them, and marks where the others were. */
export function capFrames(entries: TraceEntry[], most: number, site?: Frame): TraceEntry[] {
  const siteAt = entries.findIndex((entry) => entry.type === 'frame' && samePlace(entry.frame, site));
  let room = siteAt < 0 ? most : most - 1;
  const capped: TraceEntry[] = [];
  entries.forEach((entry, at) => {
    const cycleIsShown = entry.type === 'repeat' && room >= 0;
    if (cycleIsShown || at === siteAt || (entry.type === 'frame' && room-- > 0)) capped.push(entry);
    else addGap(capped, entry.type === 'gap' ? entry.count : entry.type === 'frame' ? 1 : entry.frames * entry.times);
  });
  return capped;
}

/** Puts a count in place of two or more frames in a row whose places are `known`. The first and the last frame always stay. */
export function foldKnown(entries: TraceEntry[], known: Set<string>): TraceEntry[] {
  if (entries.some(({ type }) => type === 'repeat')) return entries;
  const isKnown = (at: number, entry = entries[at]) =>
    at > 0 && at < entries.length - 1 && entry?.type === 'frame' && known.has(locationOf(entry.frame));
  const folded: TraceEntry[] = [];
  entries.forEach((entry, at) => {
    if (isKnown(at) && (isKnown(at - 1) || isKnown(at + 1))) addGap(folded, 1);
    else folded.push(entry);
  });
  return folded;
}

export function addGap(entries: TraceEntry[], count: number): void {
  const last = entries.at(-1);
  if (last?.type === 'gap') last.count += count;
  else entries.push({ type: 'gap', count });
}
