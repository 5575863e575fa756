/* eslint-disable @typescript-eslint/no-explicit-any -- a matcher declares its own parameters, as the runners' types allow */
import type { MatcherContext, MatcherThis } from './context-type.js';

export type { MatcherContext, MatcherThis };

export interface MatcherResult {
  pass: boolean;
  /** By default it is written from `expected` and `actual`. */
  message?: string | (() => string);
  expected?: unknown;
  /** By default the received value. */
  actual?: unknown;
}

/** What an assertion of chai returns. */
interface ChaiAssertion {
  to: unknown;
}

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a matcher made of assertions returns nothing
type Outcome = MatcherResult | boolean | ChaiAssertion | void;

export type MatcherDefinition = (this: MatcherThis, received: any, ...args: any[]) => Outcome | PromiseLike<Outcome>;

/** What a runner takes from a matcher. */
export interface RunnerResult {
  pass: boolean;
  message: () => string;
  expected?: unknown;
  actual?: unknown;
}

type ArgumentsOf<Matcher> = Matcher extends (received: any, ...args: infer Args) => unknown ? Args : never;

type IfAsync<Matcher, Async, Sync> = Matcher extends (...args: any[]) => infer Result
  ? Result extends PromiseLike<unknown>
    ? Async
    : Sync
  : never;

/** A look-up such as `user.tags?.includes('admin')` gives `undefined` for "no", which would mean "asserted, and passed". */
export type WithoutLooseAnswers<Definitions> = {
  [Name in keyof Definitions]: Definitions[Name] extends (...args: any[]) => infer Result
    ? IsLoose<Awaited<Result>> extends true
      ? 'A predicate must not return undefined: wrap its answer in Boolean(…).'
      : unknown
    : unknown;
};

// `void` and `any` take `undefined` too, and are no answers.
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type
type IsLoose<Answer> = void extends Answer ? false : boolean | undefined extends Answer ? true : false;

export type DefinedMatchers<Definitions> = {
  [Name in keyof Definitions]: (
    received: any,
    ...args: ArgumentsOf<Definitions[Name]>
  ) => IfAsync<Definitions[Name], Promise<RunnerResult>, RunnerResult>;
};

/** The methods that `expect(x)` gains from a result of `defineMatchers`. `Result` is what the runner's own return. */
export type MatchersOf<Defined, Result = void> = {
  [Name in keyof Defined]: (...args: ArgumentsOf<Defined[Name]>) => IfAsync<Defined[Name], Promise<void>, Result>;
};
