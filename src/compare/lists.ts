// Arrays and typed arrays. One item that is put in or taken out is one difference, and so is another order.
import { couplesIn, gapsBetween, range, type Couple } from './align.js';
import { distanceOf } from './closest.js';
import { HOLE, type Found } from './difference.js';
import { matchUp } from './match-up.js';
import type { Descend, Pair } from './pair.js';

type Lists = Pair<ArrayLike<unknown>, ArrayLike<unknown>>;

const itemAt = (list: ArrayLike<unknown>, at: number) => (at in list ? list[at] : HOLE);
const listOf = (item: unknown): unknown[] => (item === HOLE ? new Array<unknown>(1) : [item]);

function isEqualAt({ received, expected, judge }: Lists, inReceived: number, inExpected: number): boolean {
  const [got, wanted] = [itemAt(received, inReceived), itemAt(expected, inExpected)];
  return got === HOLE || wanted === HOLE ? judge.equal(listOf(got), listOf(wanted)) : judge.equal(got, wanted);
}

/** Whether the matcher overlooks an item that only one side has, as some do `undefined` at the end. */
function isOverlooked(pair: Lists, [inReceived, inExpected]: Couple): boolean {
  const { received, expected, judge } = pair;
  const isAtEnd = (inReceived ?? inExpected ?? 0) >= Math.min(received.length, expected.length);
  const side = (list: ArrayLike<unknown>, at?: number) =>
    (at === undefined ? [] : listOf(itemAt(list, at))).concat(isAtEnd ? [] : [pair.path]);
  return Array.isArray(received) && judge.equal(side(received, inReceived), side(expected, inExpected));
}

function differencesOf(pair: Lists, couples: Couple[], descend: Descend): Found[] {
  return couples.flatMap((couple) => {
    const [inReceived, inExpected] = couple;
    const got = inReceived === undefined ? undefined : itemAt(pair.received, inReceived);
    const wanted = inExpected === undefined ? undefined : itemAt(pair.expected, inExpected);
    const child = pair.child({ index: inReceived ?? inExpected ?? 0 }, got, wanted);
    if (inReceived === undefined || inExpected === undefined)
      return isOverlooked(pair, couple) ? [] : child.found(inReceived === undefined ? 'missing' : 'extra');
    if (isEqualAt(pair, inReceived, inExpected)) return [];
    return got === HOLE || wanted === HOLE ? child.found('changed') : descend(child);
  });
}

function isReordered({ received, expected, judge }: Lists, places: number[]): boolean {
  const items = (list: ArrayLike<unknown>) => places.map((at) => itemAt(list, at));
  if (items(received).concat(items(expected)).includes(HOLE)) return false;
  for (const match of matchUp(items(received), items(expected), judge)) if (match < 0) return false;
  return true;
}

function aligned(pair: Lists, descend: Descend): Found[] {
  const { received, expected } = pair;
  const distance = (...couple: Couple) => distanceOf(differencesOf(pair, [couple], descend), pair.judge);
  const gaps = gapsBetween(received.length, expected.length, (...couple) => isEqualAt(pair, ...couple));
  return gaps.flatMap((gap) => differencesOf(pair, couplesIn(gap, distance), descend));
}

/** Under Jest's `toMatchObject`, a typed array may be longer than the expected one. */
function withoutIgnoredEnd(pair: Lists): Lists {
  if (Array.isArray(pair.received) || pair.received.length <= pair.expected.length) return pair;
  const { received, expected, judge } = pair as Pair<Uint8Array, Uint8Array>;
  const isIgnored = judge.equal(received.subarray(0, 1), expected.subarray(0, 0));
  return isIgnored ? pair.as(received.subarray(0, expected.length), expected) : pair;
}

export function compareLists(whole: Lists, descend: Descend): Found[] {
  const pair = withoutIgnoredEnd(whole);
  const { received, expected, judge } = pair;
  const shorter = Math.min(received.length, expected.length);
  const byPlace = (places: number[]) => {
    const couples = places.map((at): Couple => [
      at < received.length ? at : undefined,
      at < expected.length ? at : undefined,
    ]);
    return differencesOf(pair, couples, descend);
  };
  if (received.length !== expected.length) {
    const found = judge.work.ifAffordable(() => aligned(pair, descend));
    return found ?? byPlace(range(0, Math.max(received.length, expected.length)));
  }
  const places = range(0, shorter).filter((at) => !isEqualAt(pair, at, at));
  if (places.length < 2) return byPlace(places);
  if (judge.work.ifAffordable(() => isReordered(pair, places))) return [pair.found('order', { from: places[0] })];
  // An item may be put in at one place and another taken out, which shifts all between them.
  const isShorter = () => {
    const gaps = gapsBetween(shorter, shorter, (...couple) => isEqualAt(pair, ...couple));
    return gaps.reduce((sum, gap) => sum + Math.max(gap.received.length, gap.expected.length), 0) < places.length;
  };
  return judge.work.ifAffordable(() => isShorter() && aligned(pair, descend)) || byPlace(places);
}
