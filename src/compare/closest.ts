// Of several values that all differ from an expected one, those that come closest.
import type { Candidate, Found, Kind } from './difference.js';
import type { Judge } from './judge.js';
import { distance } from './spans.js';

/** If more are equally close, none stands out. */
const MOST_TIED = 3;
/** Two texts are alike if they have at least this length, and at most this share of them differs. */
const ALIKE = { length: 8, share: 0.25 };

const isExtra = (kind: Kind) => kind === 'extra' || kind === 'extra-item';

/** How much of the expected value a difference spoils. One value counts 1, and a near miss less. */
function weightOf({ kind, received, expected, place, isEqual }: Found, judge: Judge): number {
  if (place?.note || isEqual || kind === 'order' || kind === 'class') return 0.25;
  if (isExtra(kind) || kind === 'identity') return 1;
  if (typeof received !== 'string' || typeof expected !== 'string') return judge.work.sizeOf(expected);
  const share = distance(received, expected) / (received.length + expected.length);
  return expected.length >= ALIKE.length && share <= ALIKE.share ? 0.5 + share : judge.work.sizeOf(expected);
}

export function distanceOf(found: Found[], judge: Judge): number {
  // A text may differ in many places, and is still one value.
  const once = found.filter(({ path, place }, at) => !place || path !== found[at - 1]?.path);
  return once.reduce((sum, each) => sum + weightOf(each, judge), 0);
}

export interface Search {
  kind: Candidate['kind'];
  /** How many there are in all, and the indexes of those to try. */
  count: number;
  among: number[];
  expected: unknown;
  differencesAt(index: number): Found[];
}

/** The differences of the closest, or of a few that tie. There are none unless those match some of the expected value. */
export function closest({ kind, count, among, expected, ...search }: Search, judge: Judge): Found[] {
  const size = judge.work.sizeOf(expected);
  judge.work.allowFor(among.length * size);
  let [least, best] = [Infinity, [] as { index: number; found: Found[] }[]];
  for (const index of among) {
    const found = search.differencesAt(index);
    const far = distanceOf(found, judge);
    if (far < least) [least, best] = [far, []];
    if (far === least && best.length <= MOST_TIED) best.push({ index, found });
  }
  const isOnly = count === 1;
  const spoils = (found: Found[]) =>
    distanceOf(
      found.filter((each) => !isExtra(each.kind)),
      judge,
    );
  if (best.length > MOST_TIED || (!isOnly && best.some(({ found }) => spoils(found) >= size))) return [];
  const choice = isOnly ? 'named' : best.length === 1 ? 'closest' : 'tied';
  return best.flatMap(({ index, found }) =>
    found.map((each) => ({ ...each, candidate: { kind, index, count, choice } as const })),
  );
}
