// The door of the comparison: from what an assertion claimed to the differences that made it fail.
import { isObject } from '../base/safely.js';
import { range } from './align.js';
import { closest } from './closest.js';
import { compareMembers, lookFor } from './collections.js';
import type { Found, Step } from './difference.js';
import { Judge, type Equality } from './judge.js';
import { containerOf } from './kinds.js';
import { Pair } from './pair.js';
import { findNearly } from './texts.js';
import { descend } from './walk.js';
import { Work } from './work.js';

export { HOLE, type Candidate, type Found, type Kind, type Step, type TextPlace } from './difference.js';
export type { Equality } from './judge.js';
export { SHORT_TEXT } from './texts.js';

/** What a failed assertion claimed. Where it wants the very same value, its `equality` tells what else differs. */
export type Claim = { equality: Equality; expected: unknown } & (
  | { kind: 'equals' | 'is'; received: unknown; path?: Step[] }
  | { kind: 'has-equal' | 'has-same'; received: unknown[] }
  | { kind: 'has-members'; received: unknown[]; expected: unknown[] }
  | { kind: 'has-text'; received: string; expected: string }
  | OfAMock
);

/** One of a mock's calls has the expected arguments, or one of its results the expected value. */
interface OfAMock {
  kind: 'call' | 'result';
  received: unknown[];
  expected: unknown;
  /** The indexes of those that count. */
  among: number[];
}

const differencesOf = (pair: Pair) => (pair.judge.equal(pair.received, pair.expected) ? [] : descend(pair));

function compareIdentity(pair: Pair): Found[] {
  const { received, expected } = pair;
  if (Object.is(received, expected)) return [];
  const found = differencesOf(pair);
  if (!isObject(received) || !isObject(expected)) return found.length > 0 ? found : [pair.found('changed')];
  if (found.length === 0) return [pair.found('identity', { isEqual: true })];
  return found.some(({ path }) => path.length > pair.path.length) ? [...found, pair.found('identity')] : found;
}

/** Arguments go by their place. One that is `undefined` is not the same as none, whatever the equality says of arrays. */
function compareArguments(pair: Pair<unknown[], unknown[]>): Found[] {
  const { received, expected } = pair;
  return range(0, Math.max(received.length, expected.length)).flatMap((index) => {
    const child = pair.child({ index }, received[index], expected[index]);
    if (index >= received.length) return child.found('missing');
    return index >= expected.length ? child.found('extra') : differencesOf(child);
  });
}

function compareCalls({ kind, received, expected, among }: OfAMock, judge: Judge): Found[] {
  function differencesAt(index: number): Found[] {
    const pair = new Pair(received[index], expected, judge);
    return kind === 'call' ? compareArguments(pair as Pair<unknown[], unknown[]>) : differencesOf(pair);
  }
  const [only, count] = [among.length === 1 ? among[0] : undefined, received.length];
  if (only === undefined) return closest({ kind, count, among, expected, differencesAt }, judge);
  return differencesAt(only).map((found) => ({ ...found, candidate: { kind, index: only, count, choice: 'named' } }));
}

function compareClaim(claim: Claim, judge: Judge): Found[] {
  const pair = <Received, Expected>(received: Received, expected: Expected, path?: Step[]) =>
    new Pair(received, expected, judge, path);
  switch (claim.kind) {
    case 'equals':
      return differencesOf(pair(claim.received, claim.expected, claim.path));
    case 'is':
      return compareIdentity(pair(claim.received, claim.expected, claim.path));
    case 'has-equal':
    case 'has-same': {
      const { received, expected } = claim;
      const compare = claim.kind === 'has-same' && containerOf(expected) ? compareIdentity : differencesOf;
      return lookFor(pair(received, expected), range(0, received.length), expected, compare);
    }
    case 'has-members':
      return compareMembers(pair(claim.received, claim.expected), descend);
    case 'has-text':
      return [findNearly(pair(claim.received, claim.expected)) ?? []].flat();
    default:
      return compareCalls(claim, judge);
  }
}

/** There are none where the claim holds by now, the work is over its limit, or reading a value throws. */
export function compare(claim: Claim): Found[] {
  try {
    const work = new Work();
    work.allowFor(work.sizeOf(claim.expected));
    return compareClaim(claim, new Judge(claim.equality, work));
  } catch {
    return [];
  }
}
