import { capFrames, foldRecursion, type TraceEntry } from '../../src/render/index.js';
import { isOwnCode } from '../../src/stack/frame.js';
import type { LogOptions } from './flags.js';
import type { HeldFrame, HeldStack } from './held.js';

type Chosen = HeldFrame | Exclude<TraceEntry, { type: 'frame' }>;

/** The frames of a trace that stay, and the notes between them. Only `trace: 'none'` leaves a trace empty. */
export function chooseFrames({ frames, written }: HeldStack, { trace, maxFrames }: LogOptions): Chosen[] {
  if (trace === 'full') return frames;
  if (trace === 'none') return [];
  const wanted = frames.filter((frame) => frame.wanted || frame.hasExcerpt);
  const site = wanted.at(-1);
  if (!site && written === 0) {
    // Where `hide` leaves none of the user's frames, one of them still says more than those of Node and packages.
    const own = frames.filter(({ frame }) => isOwnCode(frame)).at(trace === 'site' ? -1 : 0);
    if (own) return [own];
  }
  if (trace === 'site') {
    if (site) return wanted.filter((frame) => frame === site || frame.hasExcerpt);
    return written > 0 ? [] : frames.slice(0, 1);
  }
  const folded = foldRecursion(site || written > 0 ? wanted : frames);
  // Folding and capping return the very entries that they were given.
  const cappedAround = (line?: HeldFrame) => capFrames(folded, maxFrames, line?.frame) as Chosen[];
  const capped = cappedAround(site);
  const quoted = wanted.find((frame) => frame.hasExcerpt);
  return quoted && !capped.includes(quoted) ? cappedAround(quoted) : capped;
}
