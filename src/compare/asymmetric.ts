// `expect.objectContaining` and its kin, where the leaf that failed is somewhere within the matcher's sample.
import { attempt, isObject } from '../base/safely.js';
import { classOf, dataOf } from '../show/inert.js';
import { range } from './align.js';
import { lookFor } from './collections.js';
import type { Found } from './difference.js';
import { keysOf } from './kinds.js';
import type { Descend, Pair } from './pair.js';
import { findNearly } from './texts.js';

/** The same matcher around another sample. */
const around = (matcher: object, sample: unknown): object =>
  Object.assign(Object.create(Reflect.getPrototypeOf(matcher)) as object, matcher, { sample });

function compareObject(pair: Pair<object, object>, sample: object, descend: Descend): Found[] {
  const { received, expected: matcher, judge } = pair;
  const inner = judge.within(
    (value) => ({ value }),
    (value) => around(matcher, { value }),
  );
  return keysOf(sample).flatMap((key) => {
    const child = pair.child({ key }, Reflect.get(received, key), Reflect.get(sample, key), inner);
    if (!(key in received)) return child.found('missing');
    return inner.equal(child.received, child.expected) ? [] : descend(child);
  });
}

function compareContaining(pair: Pair<unknown[], object>, sample: unknown[], descend: Descend): Found[] {
  const { received, expected: matcher, judge } = pair;
  const inner = judge.within(
    (value) => [value],
    (value) => around(matcher, [value]),
  );
  judge.work.allowFor(received.length * judge.work.sizeOf(sample));
  const matches = sample.map((wanted) => received.findIndex((item) => inner.equal(item, wanted)));
  // An item that is there for one part of the sample was not meant for another.
  const taken = new Set(matches);
  return sample.flatMap((wanted, at) => {
    if (matches[at] !== -1) return [];
    const free = range(0, received.length).filter((index) => !taken.has(index));
    const found = lookFor(pair.as(received, sample, inner), free, wanted, descend);
    for (const { candidate } of found) taken.add(candidate?.index ?? -1);
    return found;
  });
}

function compareEach(pair: Pair<unknown[], object>, sample: unknown, descend: Descend): Found[] {
  const { received, expected: matcher, judge } = pair;
  const inner = judge.within(
    (value) => [value],
    (value) => around(matcher, value),
  );
  judge.work.allowFor(received.length * judge.work.sizeOf(sample));
  return received.flatMap((item, index) =>
    inner.equal(item, sample) ? [] : descend(pair.child({ index }, item, sample, inner)),
  );
}

export function compareMatcher(pair: Pair, descend: Descend): Found[] {
  const { received, judge } = pair;
  const matcher = pair.expected as object;
  const [kind, sample] = [dataOf(matcher, 'inverse') ? '' : classOf(matcher), dataOf(matcher, 'sample')];
  const isList = Array.isArray(received);
  const lists = pair as Pair<unknown[], object>;
  if (kind === 'ArrayContaining' && isList) return compareContaining(lists, sample as unknown[], descend);
  if (kind === 'ArrayOf' && isList) return compareEach(lists, sample, descend);
  if (kind === 'ObjectContaining' && isObject(received) && judge.equal(received, around(matcher, {})))
    return compareObject(pair as Pair<object, object>, sample as object, descend);
  const nearly =
    kind === 'StringContaining' && typeof received === 'string' && findNearly(pair.as(received, String(sample)));
  return [nearly || pair.found('changed', { message: attempt(() => judge.equality.messageOf?.(matcher, received)) })];
}
