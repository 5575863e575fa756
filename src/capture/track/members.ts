// `Promise.all` and its kin make their own promise, and then put a `then` on each member. For `Promise.all([a(), b()])`:
//
//     a's promise, …, the `await` in a,   b's promise, …, the `await` in b,   the result, `then` on a, `then` on b
import type { Slice, Tracked } from './links.js';

const COMBINES = /\.(?:all|allSettled|any|race)$/;

function callOf({ stack }: Tracked): string {
  const { file, line, column } = stack?.positions.find((position) => position.file) ?? {};
  return `${stack?.top}:${file}:${line}:${column}`;
}

/** If the promise at `at` is such a result: for each member, what was made for it, ending in the `then` on it. */
export function membersOf(made: Slice, at: number): Slice[] | undefined {
  const result = made[at];
  const [top] = result?.stack?.positions ?? [];
  if (!result || result.parent || !top || top.file || !COMBINES.test(top.name)) return undefined;
  const end = made.findIndex((each, n) => n > at && (each.parent === result || callOf(each) !== callOf(result)));
  const thens = made.slice(at + 1, end < 0 ? undefined : end).filter(({ parent }) => parent);
  const starts = thens.map(({ parent }) => (parent ? made.indexOf(parent) : -1));
  return thens.map((then, n) => {
    const start = starts[n] ?? -1;
    const next = Math.min(at, ...starts.filter((other) => other > start));
    return [...(start < 0 ? [] : made.slice(start, next)), then];
  });
}
