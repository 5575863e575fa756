// Maps, sets, and lists in which the order does not count.
import { closest } from './closest.js';
import type { Found } from './difference.js';
import type { Judge } from './judge.js';
import { leftOver } from './match-up.js';
import type { Descend, Pair } from './pair.js';

type AnyMap = Map<unknown, unknown>;

export function compareMaps(pair: Pair<AnyMap, AnyMap>, descend: Descend): Found[] {
  const { judge } = pair;
  const entriesOf = (map: AnyMap): [unknown, unknown][] => [...Map.prototype.entries.call(map)];
  const [got, wanted] = [entriesOf(pair.received), entriesOf(pair.expected)];
  const keysOf = (entries: typeof got) => entries.map(([key]) => key);
  const ofKeys = judge.within((key) => new Map([[key, 0]]));
  const ofValues = judge.within((value) => new Map([[0, value]]));
  const { matches, extra } = leftOver(keysOf(got), keysOf(wanted), ofKeys);
  const changes = wanted.flatMap(([key, value], at) => {
    const entry = got[matches[at] ?? -1];
    const child = pair.child({ entry: entry ? entry[0] : key }, entry?.[1], value, ofValues);
    return !entry ? child.found('missing') : ofValues.equal(entry[1], value) ? [] : descend(child);
  });
  const extras = judge.equal(new Map([[0, 0]]), new Map()) ? [] : extra.map((at) => got[at] ?? []);
  return changes.concat(extras.map(([key, value]) => pair.child({ entry: key }, value, undefined).found('extra')));
}

/** How the closest of the received items at `among` differs from one that is not there; or else, that it is not. */
export function lookFor(pair: Pair<unknown[]>, among: number[], expected: unknown, descend: Descend): Found[] {
  const { received, judge } = pair;
  const differencesAt = (index: number) => descend(pair.child({ index }, received[index], expected));
  const found = closest({ kind: 'item', count: received.length, among, expected, differencesAt }, judge);
  // A lone item that is wholly another tells no more than that.
  const isOther = found.some(
    (each) => each.path.length === pair.path.length + 1 && each.kind === 'changed' && !each.place?.note,
  );
  return found.length > 0 && !(isOther && received.length === 1) ? found : [pair.found('missing-item', { expected })];
}

/** Two lists whose items may be in any order. */
export function compareMembers(pair: Pair<unknown[], unknown[]>, descend: Descend, ignoresExtra = false): Found[] {
  const { received, expected, judge } = pair;
  const { extra, missing } = leftOver(received, expected, judge);
  const free = new Set(extra);
  const changes = missing.flatMap((at) => {
    const found = lookFor(pair, [...free], expected[at], descend);
    const { candidate } = found[0] ?? {};
    if (!candidate || candidate.choice === 'tied') return pair.found('missing-item', { expected: expected[at] });
    free.delete(candidate.index);
    return found.map((each) => ({ ...each, candidate: undefined }));
  });
  const extras = ignoresExtra ? [] : [...free];
  return changes.concat(extras.map((index) => pair.found('extra-item', { received: received[index] })));
}

export function compareSets(pair: Pair<Set<unknown>, Set<unknown>>, descend: Descend): Found[] {
  const membersOf = (set: Set<unknown>): unknown[] => [...Set.prototype.values.call(set)];
  const ofMembers: Judge = pair.judge.within((member) => new Set([member]));
  const members = pair.as(membersOf(pair.received), membersOf(pair.expected), ofMembers);
  return compareMembers(members, descend, pair.judge.equal(new Set([0]), new Set()));
}
