import { rootCause } from '../src/assert/root-cause.js';
import { matchCause, requireError, type ExpectedError } from './match-error.js';
import type { MatcherContext, MatcherResult } from './types.js';

export function toHaveRootCause(this: MatcherContext, received: unknown, expected?: ExpectedError): MatcherResult {
  requireError(this, 'toHaveRootCause', received);
  const root = rootCause(received);
  return matchCause(this, 'toHaveRootCause', Object.is(root, received) ? undefined : root, expected);
}
