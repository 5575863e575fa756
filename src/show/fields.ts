// The order of an object's fields where not all of them fit: what says most in least room comes first.
import { tagOf } from '../base/safely.js';
import { classOf, dataOf, isNativeError, isPlainlyReadable } from './inert.js';
import { literalOf } from './leaf.js';
import type { Part } from './parts.js';

const MOST_COUNTED = 50;

export const isNested = (value: unknown): value is object =>
  typeof value === 'object' && isPlainlyReadable(value) && literalOf(value) === undefined;

/** `{}` or `[]`, which takes no more room than a scalar. */
export const isEmpty = (value: object): boolean =>
  Array.isArray(value)
    ? value.length === 0
    : tagOf(value) === 'Object' && classOf(value) === 'Object' && Reflect.ownKeys(value).length === 0;

function sizeOf(value: unknown, depth = 2): number {
  if (!isNested(value) || depth === 0 || ArrayBuffer.isView(value)) return 1;
  const keys = Array.isArray(value) && value.length > MOST_COUNTED ? undefined : Object.keys(value);
  if (!keys || keys.length > MOST_COUNTED) return MOST_COUNTED ** 2;
  return keys.reduce((sum, key) => sum + sizeOf(dataOf(value, key), depth - 1), 1);
}

function rankOf({ name, value, text }: Part, first: string | undefined): number {
  if (typeof value === 'function') return Number.MAX_SAFE_INTEGER;
  if (text !== undefined) return Number.MAX_SAFE_INTEGER - 1;
  if (name === first) return -1;
  return !isNested(value) ? 0 : isNativeError(value) ? 1 : 1 + sizeOf(value);
}

/** The `first`, then scalars, errors, other objects from the smallest, and last what has no value to show. */
export const byTelling = (parts: Part[], first?: string): Part[] =>
  parts
    .map((part) => ({ part, rank: rankOf(part, first) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ part }) => part);
