// Pairs the equal items of two collections, in whatever order they are.
import { isObject } from '../base/safely.js';
import { dataOf } from '../show/inert.js';
import type { Judge } from './judge.js';

/** A text that equal values are likely to share. It only tells which item to try first. */
function sketchOf(value: unknown, depth = 2): string {
  if (!isObject(value)) return String(value).slice(0, 100);
  const keys = depth > 0 && !ArrayBuffer.isView(value) ? Object.keys(value).slice(0, 20).sort() : [];
  return keys.map((key) => sketchOf(dataOf(value, key), depth - 1)).join();
}

/** For each expected item in turn, the index of an equal received one that no other has taken, or -1. */
export function* matchUp(received: unknown[], expected: unknown[], judge: Judge): Generator<number> {
  const free = new Set(received.keys());
  const alike = new Map<string, Set<number>>();
  for (const at of free) {
    const sketch = sketchOf(received[at]);
    alike.set(sketch, (alike.get(sketch) ?? new Set<number>()).add(at));
  }
  function take(places: Iterable<number>, item: unknown): number | undefined {
    for (const at of places) {
      if (!judge.equal(received[at], item)) continue;
      free.delete(at);
      alike.get(sketchOf(received[at]))?.delete(at);
      return at;
    }
    return undefined;
  }
  for (const item of expected) yield take(alike.get(sketchOf(item)) ?? [], item) ?? take(free, item) ?? -1;
}

/** The indexes of the items that have no equal on the other side. */
export function leftOver(received: unknown[], expected: unknown[], judge: Judge) {
  const matches = [...matchUp(received, expected, judge)];
  const taken = new Set(matches);
  return {
    matches,
    extra: [...received.keys()].filter((at) => !taken.has(at)),
    missing: [...matches.keys()].filter((at) => matches[at] === -1),
  };
}
