// Where one long line differs from another. It finds places to keep, and need not find the shortest diff.

/** From `start` up to `end`. It is empty where the other line has something more. */
export interface Span {
  start: number;
  end: number;
}

/** Two lines are in step again once this many characters agree. */
const AGREEMENT = 24;
/** If they are not within this many characters, all the rest is one difference. */
const FARTHEST = 20_000;
const SHORTEST_QUOTE = 3;
const LONGEST_QUOTE = 200;

export function sharedStart(a: string, b: string, inA = 0, inB = 0): number {
  let count = 0;
  while (inA + count < a.length && a[inA + count] === b[inB + count]) count++;
  return count;
}

function sharedEnd(a: string, b: string, most: number): number {
  let count = 0;
  while (count < most && a.at(-1 - count) === b.at(-1 - count)) count++;
  return count;
}

/** How many characters of `a` and `b` lie between their equal starts and their equal ends. */
export function distance(a: string, b: string): number {
  const start = sharedStart(a, b);
  return a.length + b.length - 2 * (start + sharedEnd(a, b, Math.min(a.length, b.length) - start));
}

/** The nearest places, from `inA` and `inB` on, at which the lines agree again. */
function nextAgreement(a: string, b: string, inA: number, inB: number): [number, number] | undefined {
  const [seenInA, seenInB] = [new Map<string, number>(), new Map<string, number>()];
  const reach = Math.min(Math.max(a.length - inA, b.length - inB) - AGREEMENT, FARTHEST);
  for (let step = 0; step <= reach; step++) {
    const [atA, atB] = [inA + step, inB + step];
    const [ofA, ofB] = [a.slice(atA, atA + AGREEMENT), b.slice(atB, atB + AGREEMENT)];
    if (!seenInA.has(ofA)) seenInA.set(ofA, atA);
    if (!seenInB.has(ofB)) seenInB.set(ofB, atB);
    const [matchInA, matchInB] = [seenInA.get(ofB), seenInB.get(ofA)];
    if (matchInB !== undefined) return [atA, matchInB];
    if (matchInA !== undefined) return [matchInA, atB];
  }
  return undefined;
}

/** The parts of `line` that differ from `other`, in order, each with the place in `other` at which it starts. */
export function* partings(line: string, other: string): Generator<Span & { otherStart: number }> {
  for (let [at, inOther] = [0, 0]; ;) {
    const equal = sharedStart(line, other, at, inOther);
    [at, inOther] = [at + equal, inOther + equal];
    if (at === line.length && inOther === other.length) return;
    const next = nextAgreement(line, other, at, inOther);
    const end = next?.[0] ?? line.length - sharedEnd(line, other, Math.min(line.length - at, other.length - inOther));
    yield { start: at, end, otherStart: inOther };
    if (!next) return;
    [at, inOther] = next;
  }
}

/** Where `line` has the longest of `part(1)` to `part(most)`, each of which holds those before it. */
function longestIn(line: string, most: number, part: (length: number) => string, least: number): Span[] {
  let [found, missing] = [0, most + 1];
  while (missing - found > 1) {
    const length = (found + missing) >> 1;
    if (line.includes(part(length))) found = length;
    else missing = length;
  }
  const start = line.indexOf(part(found));
  return found >= Math.min(most, least) ? [{ start, end: start + found }] : [];
}

/** Where `line` has the start or the end of a short text that was looked for in it, as by `toContain`. */
export function nearMatches(line: string, sought: string, least = SHORTEST_QUOTE): Span[] {
  if (!sought) return [];
  const most = Math.min(sought.length, LONGEST_QUOTE);
  const starts = longestIn(line, most, (length) => sought.slice(0, length), least);
  const ends = longestIn(line, most, (length) => sought.slice(-length), least);
  // The search is for a limited length, and the match may go on.
  const whole = starts.map(({ start }) => ({ start, end: start + sharedStart(line, sought, start) }));
  return [...whole, ...ends];
}
