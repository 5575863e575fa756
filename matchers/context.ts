import type { MatcherContext } from './types.js';

/** Whether the matcher is a value inside another one's argument: `toEqual({ id: expect.toBeId() })`. */
export const isAsymmetric = (context: MatcherContext): boolean => context.promise === undefined;

/** Whether `expect` is Jest's or the expect package's, rather than Vitest's. */
export const isJestExpect = (context: MatcherContext): boolean => 'dontThrow' in context;
