// Jest replaces an error of node:assert or chai with a text of its own, which is wrong in two ways.
import { stripColors } from '../../src/base/clean-text.js';
import { passageOf, type Explanation } from '../../src/failure/differences.js';
import type { Thrown } from '../../src/failure/thrown.js';

const REWRITTEN = /^(?:assert[.(]|Expected value |Expected the function |Message:\n)/;
// Jest deletes the word "AssertionError" and the rest of its line, also from the frame of the constructor.
const BROKEN_FRAME = /\n {4}at [^\n(:]*(?=\n|$)/g;
// What Jest writes for an error with no operator, whether or not anything was expected.
const NO_OPERATOR =
  /^(Expected value {3}(.*)\nReceived:\n {2}(.*))\n\nMessage:\n {2}([^]*?)(?:\n\nDifference:\n\n([^]*))?$/;

export const withoutBrokenFrames = (text: string): string =>
  REWRITTEN.test(stripColors(text.slice(0, 200))) ? text.replace(BROKEN_FRAME, '') : text;

/** Puts the error's own message first, and leaves out a comparison with a value that nobody expected. */
export function withOwnMessage(thrown: Thrown): Thrown {
  const [, values, expected, received, message, diff] = NO_OPERATOR.exec(stripColors(thrown.message)) ?? [];
  if (message === undefined) return thrown;
  const own = { ...thrown, name: 'AssertionError', stack: thrown.stack?.slice(thrown.message.length) };
  if (expected !== 'undefined') return { ...own, message: `${message}\n\n${values}`, diff };
  return { ...own, message: received === 'undefined' ? message : `${message}\n\nReceived: ${received}` };
}

/** `explanation` for an error whose `message` Jest has rewritten. There the two sides come before the error's own words, and a diff after. */
export function explanationUnder(message: string, explanation: Explanation | undefined): Explanation | undefined {
  const plain = stripColors(message);
  if (!explanation || !REWRITTEN.test(plain)) return explanation;
  const passages = [/^Expected value [^]*?(?=\n\nMessage:\n|\n\nDifference:\n|(?![^]))/m, /^Difference:\n[^]*/m];
  return { ...explanation, passages: passages.flatMap((passage) => passage.exec(plain) ?? []).map(passageOf) };
}
