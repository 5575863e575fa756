// The object in which the `expect` of Jest, and that of Vitest, keeps its matchers. It is not public, and without it
// their failures keep the runner's own text. It is only read.
import { read } from '../../base/safely.js';

export type Matcher = (this: object, ...args: unknown[]) => unknown;
export type Tester = (this: object, received: unknown, expected: unknown, testers: Tester[]) => boolean | undefined;
export type Equals = (received: unknown, expected: unknown, testers?: Tester[]) => boolean;

export interface Registry {
  matchers: Record<string, Matcher | undefined>;
  /** Jest's alone. */
  state?: object;
  customEqualityTesters?: Tester[];
}

export function registryIn(globals: object): Registry | undefined {
  const registry = read(globals, Symbol.for('$$jest-matchers-object'));
  return read(read(registry, 'matchers'), 'toEqual') ? (registry as Registry) : undefined;
}

/** Whether one of the user's `testers` has a verdict on a pair. They are called as `equals` calls them. */
export const testedBy =
  (testers: Tester[], equals: Equals | undefined) =>
  (received: unknown, expected: unknown): boolean =>
    testers.some((tester) => tester.call({ equals }, received, expected, testers) !== undefined);

/** The name and arguments of `expect.toBeEven()` or the like. Nothing for a matcher that is built in. */
export function customMatcher(matcher: object): { name: string; args: unknown[]; isNot: boolean } | undefined {
  const args = read(matcher, 'sample');
  if (read(read(matcher, 'constructor'), 'name') !== 'CustomMatcher' || !Array.isArray(args)) return undefined;
  const name = (matcher as { toString(): string }).toString().replace(/^not\./, '');
  return { name, args, isNot: !!read(matcher, 'inverse') };
}
