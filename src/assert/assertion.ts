import { attempt, isObject, read, readString } from '../base/safely.js';
import { readNotes } from '../failure/notes.js';
import { CleanAssertionError } from './clean-assertion-error.js';

// Jest's and Vitest's own classes are both named "Error" at run time.
const ASSERTION_CLASS = /^(?:AssertionError|JestAssertionError|JestExtendError)$/;

export type ErrorClass = abstract new (...args: never[]) => Error;

/** Tells an error class of any realm from a predicate. */
export const isErrorClass = (value: unknown): value is ErrorClass => {
  const prototype = typeof value === 'function' && read(value, 'prototype');
  return isObject(prototype) && 'message' in prototype;
};

/** Whether a helper has blamed `error` on its caller. */
export const isBlamed = (error: unknown): boolean => readNotes(error).call !== undefined;

/** Whether `error` is a failed assertion rather than a crash. */
export function isAssertionFailure(error: unknown): error is object {
  if (!isObject(error)) return false;
  if (error instanceof CleanAssertionError || isBlamed(error) || read(error, 'code') === 'ERR_ASSERTION') return true;
  const names = [readString(error, 'name'), readString(read(error, 'constructor'), 'name')];
  if (names.some((name) => ASSERTION_CLASS.test(name ?? ''))) return true;
  // Vitest's snapshot mismatch is a plain Error with these two.
  return attempt(() => 'matcherResult' in error || ('actual' in error && 'expected' in error)) ?? false;
}
