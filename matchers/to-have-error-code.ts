import { fail } from '../src/assert/fail.js';
import { read } from '../src/base/safely.js';
import { requireError } from './match-error.js';
import type { MatcherContext, MatcherResult } from './types.js';

export function toHaveErrorCode(this: MatcherContext, received: unknown, code: string | number): MatcherResult {
  requireError(this, 'toHaveErrorCode', received);
  if (code === undefined) fail('toHaveErrorCode needs the code to expect.');
  const actual = read(received, 'code');
  return { pass: this.equals(actual, code), expected: code, actual };
}
