// chai's own assertions, under any runner.
import { attempt, read, readString } from '../../base/safely.js';
import type { Claim } from '../../compare/index.js';
import { itemsOf } from './matchers.js';

/**
 * The frame that has a failed matcher's operands, for Vitest's matchers too, and the expression that gives them there.
 * Neither is public, and without them a failure keeps the runner's own text.
 */
export const CHAI_FRAME = {
  name: /^(?:chainableM|m)ethodWrapper$/,
  operands:
    '({ received: this.__flags.object, args: [...arguments], isNot: this.__flags.negate, isDeep: this.__flags.deep })',
};

/** The same for what a function threw that should not have, under chai's `throw` and Vitest's `toThrow`. */
export const THROWING_FRAME = { name: /^assertThrows$/, operands: '({ received: caughtErr, args: [] })' };

/** The function whose frame tells chai's `eql` from Vitest's `toEqual`. Their errors are alike. */
export const CHAI_EQL = 'assertEql';

/** The equality of the chai that is installed for `file`. */
export const chaiEqualsFor = (file: string): unknown =>
  attempt(() => {
    const chai: unknown = process.getBuiltinModule('node:module').createRequire(file)('chai');
    return read(read(chai, 'config'), 'deepEqual') ?? read(read(chai, 'util'), 'eql');
  });

const equalityOf = (eql: unknown) =>
  typeof eql === 'function'
    ? { equal: (received: unknown, expected: unknown) => !!eql.call(undefined, expected, received) }
    : undefined;

/** For `include`, which leaves nothing on its error. */
export function claimOfInclude(received: unknown, expected: unknown, isDeep: boolean, eql: unknown): Claim | undefined {
  const [equality, items] = [equalityOf(eql), itemsOf(received)];
  if (!equality) return undefined;
  if (items) return { kind: isDeep ? 'has-equal' : 'has-same', received: items, expected, equality };
  const isText = typeof received === 'string' && typeof expected === 'string';
  return isText ? { kind: 'has-text', received, expected, equality } : undefined;
}

export function claimOfChai(error: object, eql: () => unknown): Claim | undefined {
  const message = readString(error, 'message')?.slice(0, 2_000) ?? '';
  const [received, expected] = [read(error, 'actual'), read(error, 'expected')];
  const kind = / to (?:deeply equal|have deep (?:own |nested )?property .* of|have the same ordered members as) /s.test(
    message,
  )
    ? 'equals'
    : / to (?:equal|have (?:own |nested )?property .* of) /s.test(message) && 'is';
  const isUnordered =
    / to have the same members as /.test(message) && Array.isArray(received) && Array.isArray(expected);
  const equality = kind || isUnordered ? equalityOf(eql()) : undefined;
  if (!equality) return undefined;
  return isUnordered
    ? { kind: 'has-members', received, expected, equality }
    : { kind: kind || 'equals', received, expected, equality };
}
