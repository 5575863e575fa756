import { announceMatcher } from '../src/assert/announce.js';
import { show } from '../src/show/show.js';
import { comparedValues } from '../src/failure/properties.js';
import { isObject, read, readString, tagOf } from '../src/base/safely.js';
import { isAsymmetric, isJestExpect } from './context.js';
import { isPredicate } from './predicate.js';
import type { MatcherContext, MatcherDefinition, MatcherResult, RunnerResult } from './types.js';

/** One use of a matcher. */
export interface Use {
  name: string;
  definition: MatcherDefinition;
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

/** What an assertion of chai or Vitest returns when it passes. */
const isChaiAssertion = (value: unknown): boolean =>
  isObject(read(value, '__flags')) && typeof read(value, 'assert') === 'function';

const predicates = new WeakMap<MatcherDefinition, boolean>();

/** The result that `outcome` stands for, or what is wrong with it. */
function interpret({ name, definition }: Use, outcome: unknown): MatcherResult | string {
  if (outcome === undefined && !predicates.has(definition)) predicates.set(definition, isPredicate(definition));
  if (outcome === undefined && predicates.get(definition)) {
    return `${name} returned undefined and asserts nothing. Return a boolean, as in Boolean(value).`;
  }
  if (outcome === undefined || isChaiAssertion(outcome)) return { pass: true };
  if (typeof outcome === 'boolean') return { pass: outcome };
  if (typeof read(outcome, 'pass') === 'boolean') return outcome as MatcherResult;
  return `${name} must return { pass: boolean }, a boolean or nothing, but returned ${show(outcome)}.`;
}

/** What a runner needs, from what a definition returned. `reject` is told if that is no valid outcome. */
export function resultOf(use: Use, outcome: unknown, reject: (problem: string) => never): RunnerResult {
  const result = interpret(use, outcome);
  if (typeof result === 'string') return reject(result);
  const { pass, message: own, expected } = result;
  const received = 'actual' in result ? result.actual : use.received;
  const isComparison = !pass && 'expected' in result;
  const message = () => {
    const text = own === undefined ? defaultMessage(use, result) : typeof own === 'function' ? own() : own;
    const compared = isComparison ? { received, expected, text: own === undefined ? text : undefined } : undefined;
    if (!isAsymmetric(use.context)) announceMatcher({ message: text, compared });
    return text;
  };
  // Vitest would draw the values a second time.
  return { ...(own !== undefined || isJestExpect(use.context) ? result : { pass }), message };
}

/** The result of a matcher in which an assertion failed. */
export function resultOfFailure(use: Use, error: object): RunnerResult {
  function message(): string {
    const values =
      comparedValues(error, false) && comparison(use.context, read(error, 'expected'), read(error, 'actual'));
    return [hint(use), readString(error, 'message')?.trimEnd(), values].filter(Boolean).join('\n\n');
  }
  return { pass: false, message };
}
