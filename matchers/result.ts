import { formatValue } from '../src/failure/format-value.js';
import { comparedValues } from '../src/failure/properties.js';
import { isObject, read, readString, tagOf } from '../src/failure/safely.js';
import { isJestExpect } from './context.js';
import type { MatcherContext, MatcherResult, RunnerResult } from './types.js';

/** One use of a matcher. */
export interface Use {
  name: string;
  context: MatcherContext;
  received: unknown;
  args: unknown[];
}

function hint({ name, context: { utils, isNot, promise }, args }: Use): string {
  return utils.matcherHint(name, 'received', args.length > 0 ? 'expected' : '', { isNot, promise });
}

function comparison({ utils, isNot }: MatcherContext, expected: unknown, actual: unknown): string {
  const hasLines = isObject(actual) || [expected, actual].some((side) => typeof side === 'string' && /\n/.test(side));
  const diff = !isNot && hasLines && tagOf(expected) === tagOf(actual) ? utils.diff(expected, actual) : undefined;
  // Where the two print alike, the runner gives a remark instead of a diff.
  if (diff?.includes('Expected')) return diff;
  return `Expected: ${isNot ? 'not ' : ''}${utils.printExpected(expected)}\nReceived: ${utils.printReceived(actual)}`;
}

function defaultMessage(use: Use, result: MatcherResult): string {
  const { context, args } = use;
  const actual = 'actual' in result ? result.actual : use.received;
  if ('expected' in result) return `${hint(use)}\n\n${comparison(context, result.expected, actual)}`;
  const given = args.map((value) => context.utils.printExpected(value)).join(', ');
  const expected = given && `Expected: ${context.isNot ? 'not ' : ''}${given}\n`;
  return `${hint(use)}\n\n${expected}Received: ${context.utils.printReceived(actual)}`;
}

/** What a runner needs, from what a definition returned. */
export function resultOf(use: Use, outcome: unknown): RunnerResult {
  const given = outcome === undefined || typeof outcome === 'boolean' ? { pass: outcome ?? true } : outcome;
  if (typeof read(given, 'pass') !== 'boolean') {
    throw new TypeError(
      `failsite: ${use.name} must return { pass: boolean }, a boolean or nothing, but returned ${formatValue(outcome)}.`,
    );
  }
  const result = given as MatcherResult;
  const { pass, message } = result;
  if (message !== undefined) return { ...result, message: typeof message === 'function' ? message : () => message };
  // Vitest would draw the values a second time.
  return { ...(isJestExpect(use.context) ? result : { pass }), message: () => defaultMessage(use, result) };
}

/** The result of a matcher in which an assertion failed. */
export function resultOfFailure(use: Use, error: object): RunnerResult {
  function message(): string {
    const values = comparedValues(error) && comparison(use.context, read(error, 'expected'), read(error, 'actual'));
    return [hint(use), readString(error, 'message')?.trimEnd(), values].filter(Boolean).join('\n\n');
  }
  return { pass: false, message };
}
