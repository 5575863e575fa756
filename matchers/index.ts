import { defineMatchers } from './define-matchers.js';
import { toBlameCaller } from './to-blame-caller.js';
import { toHaveCause } from './to-have-cause.js';
import { toHaveErrorCode } from './to-have-error-code.js';
import { toHaveRootCause } from './to-have-root-cause.js';

export { defineMatchers };
export type { ExpectedError } from './match-error.js';
export type { DefinedMatchers, MatcherContext, MatcherResult, MatchersOf, MatcherThis } from './types.js';

/** Matchers for errors. Register them with `expect.extend(matchers)`. */
export const matchers = defineMatchers({ toBlameCaller, toHaveCause, toHaveErrorCode, toHaveRootCause });
