/** `length` items that come `rounds` times in a row. A part of one more round may follow, up to `end`. */
export interface Cycle {
  length: number;
  rounds: number;
  end: number;
}

/** The shortest cycle of up to `longest` items that starts at `start` and `isWorthIt`. */
export function cycleAt<T>(
  items: T[],
  start: number,
  longest: number,
  same: (a: T | undefined, b: T | undefined) => boolean,
  isWorthIt: (cycle: Cycle) => boolean,
): Cycle | undefined {
  for (let length = 1; length <= longest; length++) {
    let end = start + length;
    while (end < items.length && same(items[end], items[end - length])) end++;
    const cycle = { length, rounds: Math.floor((end - start) / length), end };
    if (cycle.rounds > 1 && isWorthIt(cycle)) return cycle;
  }
  return undefined;
}
