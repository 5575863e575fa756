// What the errors of node:assert and our own claim, which they carry themselves.
import { attempt, read, readString } from '../base/safely.js';
import type { Equality } from '../compare/index.js';
import type { Statement } from './explain.js';
import { BRAND } from './notes.js';

const loadAssert = () => globalThis.process?.getBuiltinModule?.('node:assert');

/** Node's own function of that name, as an equality. Given an error for a message, it throws that and writes no diff. */
function nodeEquality(name: string): Equality | undefined {
  const [check, no] = [read(loadAssert(), name), new Error()];
  if (typeof check !== 'function') return undefined;
  return {
    equal: (received, expected) => attempt(() => (check.call(undefined, received, expected, no), true)) ?? false,
  };
}

export const strictEquality = (): Equality | undefined => nodeEquality('deepStrictEqual');

export function claimOfNodeAssert(error: object): Statement | undefined {
  const assert = read(error, 'code') === 'ERR_ASSERTION' && loadAssert();
  if (!assert) return undefined;
  const [actual, expected, operator = ''] = [
    read(error, 'actual'),
    read(error, 'expected'),
    readString(error, 'operator'),
  ];
  const kind =
    operator === 'strictEqual' || operator === '=='
      ? 'is'
      : /^(?:partialD|d)eep(?:Strict)?Equal$/.test(operator) && 'equals';
  const equality = kind === 'is' ? strictEquality() : nodeEquality(operator);
  if (!kind || !equality) return undefined;
  const own = new assert.AssertionError({ actual, expected, operator }).message.trim();
  const message = readString(error, 'message') ?? '';
  // A `finally` may have changed the values since the message was written.
  if (read(error, 'generatedMessage') && !message.includes(own)) return undefined;
  // Newer versions put their diff under a message of the user's, in place of their own first line.
  return {
    kind,
    received: actual,
    expected,
    equality,
    text: message.includes(own.slice(own.indexOf('\n'))) ? own : undefined,
  };
}

/** Its author's own check is not known, so `equality` should overlook nothing. */
export function claimOfOurs(error: object, equality = strictEquality()): Statement | undefined {
  const isOurs = read(error, BRAND) === true && 'actual' in error && 'expected' in error;
  return isOurs && equality
    ? { kind: 'equals', received: error.actual, expected: error.expected, equality }
    : undefined;
}
