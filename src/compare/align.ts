import diffSequences from '@jest/diff-sequences';

/** A stretch in which two sequences differ: the indexes that it has of each. */
export interface Gap {
  received: number[];
  expected: number[];
}

export const range = (start: number, end: number): number[] =>
  Array.from({ length: end - start }, (_, at) => start + at);

type IsCommon = (inReceived: number, inExpected: number) => boolean;

/** Two sequences of these lengths as gaps, each with the stretch of received items that they have in common after it. */
export function alignment(receivedLength: number, expectedLength: number, isCommon: IsCommon) {
  const parts: { gap: Gap; common: [start: number, end: number] }[] = [];
  let [inReceived, inExpected] = [0, 0];
  function addCommon(count: number, atReceived: number, atExpected: number): void {
    const gap = { received: range(inReceived, atReceived), expected: range(inExpected, atExpected) };
    [inReceived, inExpected] = [atReceived + count, atExpected + count];
    parts.push({ gap, common: [atReceived, inReceived] });
  }
  // A CommonJS module with a default export: the bundler's interop may hand over either.
  const diff = diffSequences.default ?? (diffSequences as unknown as typeof diffSequences.default);
  diff(receivedLength, expectedLength, isCommon, addCommon);
  addCommon(0, receivedLength, expectedLength);
  return parts;
}

export const gapsBetween = (receivedLength: number, expectedLength: number, isCommon: IsCommon): Gap[] =>
  alignment(receivedLength, expectedLength, isCommon)
    .map(({ gap }) => gap)
    .filter(({ received, expected }) => received.length + expected.length > 0);

/** An index of each side, or of one where the other has nothing there. */
export type Couple = [inReceived: number | undefined, inExpected: number | undefined];

/** Couples the items of a gap in their order. Where one side has more, `distance` tells which of them stay alone. */
export function couplesIn(gap: Gap, distance: (inReceived: number, inExpected: number) => number): Couple[] {
  const hasExtra = gap.received.length > gap.expected.length;
  const [few, many] = hasExtra ? [gap.expected, gap.received] : [gap.received, gap.expected];
  const couple = (ofFew?: number, ofMany?: number): Couple => (hasExtra ? [ofMany, ofFew] : [ofFew, ofMany]);
  const couples: Couple[] = [];
  let next = 0;
  few.forEach((item, done) => {
    const choices = many.slice(next, many.length - (few.length - 1 - done));
    const distances =
      choices.length > 1 ? choices.map((other) => distance(...(couple(item, other) as [number, number]))) : [0];
    const best = next + distances.indexOf(distances.reduce((least, each) => Math.min(least, each)));
    while (next < best) couples.push(couple(undefined, many[next++]));
    couples.push(couple(item, many[next++]));
  });
  return couples.concat(many.slice(next).map((item) => couple(undefined, item)));
}
