// From two values that the matcher found unequal to the parts that are to blame.
import { LIMITS } from '../base/limits.js';
import { isObject, tagOf } from '../base/safely.js';
import { isAsymmetric } from '../show/inert.js';
import { compareMatcher } from './asymmetric.js';
import { compareMaps, compareSets } from './collections.js';
import type { Found } from './difference.js';
import { containerOf, type Container } from './kinds.js';
import { compareLists } from './lists.js';
import type { Descend, Pair } from './pair.js';
import { compareKeys } from './properties.js';
import { compareClasses, emptyLike } from './stand-ins.js';
import { compareTexts } from './texts.js';
import { GiveUp } from './work.js';

/** Objects that print as all that they are. */
const LITERAL = /^(?:Date|RegExp|URL|String|Number|Boolean|BigInt|Function|AsyncFunction)$/;

const bytesOf = (value: object) =>
  ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value as ArrayBuffer);

/** What a container holds besides its properties. */
const CONTENTS: Partial<Record<Container, (pair: Pair<object, object>, descend: Descend) => Found[]>> = {
  list: (pair, descend) => compareLists(pair as Pair<unknown[], unknown[]>, descend),
  bytes: (pair, descend) => compareLists(pair.as(bytesOf(pair.received), bytesOf(pair.expected)), descend),
  map: (pair, descend) => compareMaps(pair as Pair<Map<unknown, unknown>, Map<unknown, unknown>>, descend),
  set: (pair, descend) => compareSets(pair as Pair<Set<unknown>, Set<unknown>>, descend),
};

/** Whether `pair` is being compared already, further out. */
function closesCycle(pair: Pair): boolean {
  const within: Pair[] = [];
  for (let outer = pair.parent; outer; outer = outer.parent) {
    if (outer.received === pair.received && outer.expected === pair.expected) {
      for (const each of within) each.leadsBack = true;
      return true;
    }
    within.push(outer);
  }
  return false;
}

function compareParts(pair: Pair<object, object>): Found[] | undefined {
  const { received, expected, judge } = pair;
  const container = containerOf(expected);
  // As under `toMatchObject`, where an error with the right properties will do. A collection is better told whole.
  const isLoose = container === 'object' && judge.equal(Object.assign(new Error(), { key: 1 }), { key: 1 });
  if (isLoose && typeof received === 'object' && !(Symbol.iterator in received))
    return compareKeys(pair, () => ({}), descend);
  if (!container || container !== containerOf(received) || tagOf(received) !== tagOf(expected)) return undefined;
  const empty = emptyLike(container, expected);
  // chai takes no two errors for equal, whatever they hold.
  if (!judge.equal(empty(), empty())) return [pair.found('changed')];
  return [
    ...compareClasses(pair, empty),
    ...(CONTENTS[container]?.(pair, descend) ?? []),
    ...compareKeys(pair, empty, descend),
  ];
}

export function descend(pair: Pair): Found[] {
  const { received, expected, judge } = pair;
  if (pair.path.length > LIMITS.comparisonDepth) throw new GiveUp();
  if (isObject(expected) && closesCycle(pair)) return [];
  const isMatcher = isAsymmetric(expected);
  if (!isMatcher && judge.equality.isTested?.(received, expected)) return [pair.found('tester')];
  if (typeof received === 'string' && typeof expected === 'string') return compareTexts(pair as Pair<string, string>);
  if (!isMatcher && !(isObject(received) && isObject(expected))) return [pair.found('changed')];
  const parts = isMatcher ? compareMatcher(pair, descend) : compareParts(pair as Pair<object, object>);
  if (parts) return parts.length > 0 || pair.leadsBack ? parts : [pair.found('unexplained')];
  const tag = tagOf(expected) ?? '';
  const isVisible = tag !== tagOf(received) || LITERAL.test(tag) || containerOf(received) !== containerOf(expected);
  return [pair.found(isVisible ? 'changed' : 'unexplained')];
}
