import { read } from '../src/base/safely.js';
import { matchCause, requireError, type ExpectedError } from './match-error.js';
import type { MatcherContext, MatcherResult } from './types.js';

export function toHaveCause(this: MatcherContext, received: unknown, expected?: ExpectedError): MatcherResult {
  requireError(this, 'toHaveCause', received);
  return matchCause(this, 'toHaveCause', read(received, 'cause'), expected);
}
