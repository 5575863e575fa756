import type { Found } from './difference.js';
import type { Judge } from './judge.js';
import { containerOf, isEnumerable, keysOf } from './kinds.js';
import type { Descend, Pair } from './pair.js';
import type { Empty } from './stand-ins.js';

/** An equality may compare these of an error, though they are not enumerable. */
const OF_AN_ERROR = ['name', 'message', 'cause', 'errors'];

/** Whether a property counts that the received value has from its class. */
const readsInherited = (judge: Judge): boolean => judge.equal(Object.create({ key: 1 }), { key: 1 });

/** Asks about each property on its own, in a container that holds nothing else. */
export function compareKeys(pair: Pair<object, object>, empty: Empty, descend: Descend): Found[] {
  const { received, expected, judge } = pair;
  const hidden = containerOf(expected) === 'error' ? OF_AN_ERROR : [];
  const keys = new Set([...hidden, ...keysOf(expected), ...keysOf(received)]);
  const has = (owner: object, key: string | symbol) =>
    isEnumerable(owner, key) || (hidden.includes(key as string) && key in owner);
  const holding = (key: string | symbol, value: unknown, enumerable = !hidden.includes(key as string)) =>
    Object.defineProperty(empty(), key, { value, enumerable });

  return [...keys].flatMap((key) => {
    const isWanted = has(expected, key);
    const isThere = has(received, key) || (isWanted && key in received && readsInherited(judge));
    // Where any extra property is ignored, the matcher has not read this one, and its getter must not run.
    if (!isWanted && (!isThere || judge.equal(holding(key, 1), empty()))) return [];
    const got: unknown = isThere ? Reflect.get(received, key) : undefined;
    const wanted: unknown = isWanted ? Reflect.get(expected, key) : undefined;
    if (isThere && isWanted && Object.is(got, wanted)) return [];
    if (judge.equal(isThere ? holding(key, got) : empty(), isWanted ? holding(key, wanted) : empty(), wanted))
      return [];
    const child = pair.child({ key }, got, wanted);
    return isThere && isWanted ? descend(child) : child.found(isThere ? 'extra' : 'missing');
  });
}
