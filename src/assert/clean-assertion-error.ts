import { BRAND } from '../failure/notes.js';
import { ANYTHING, BOOLEAN, checkOptions, FUNCTION, type Rule } from '../options/check.js';
import { attempt, read } from '../base/safely.js';
import { announceFailure } from './announce.js';
import { replaceFrames } from './rewrite.js';
import { fromUserCode, linesOf, record, setStackLimit, type Callable } from './trace.js';

export interface CleanAssertionErrorOptions {
  /** With `expected`, gives a diff. */
  actual?: unknown;
  expected?: unknown;
  cause?: unknown;
  code?: string | number;
  /** Also removes this function, and everything that it called, from the stack. */
  above?: Callable;
  /** `false` captures no frames, for errors used as control flow. */
  stack?: boolean;
}

const DEFAULT_LIMIT = 10;

export const CODE: Rule = {
  wanted: 'a string or a number',
  accepts: (value) => typeof value === 'string' || typeof value === 'number',
};

const RULES: Record<keyof CleanAssertionErrorOptions, Rule> = {
  actual: ANYTHING,
  expected: ANYTHING,
  cause: ANYTHING,
  code: CODE,
  above: FUNCTION,
  stack: BOOLEAN,
};

/** The usual options, which need no checking. */
function isOnlyValues(options: unknown): boolean {
  if (typeof options !== 'object' || options === null) return false;
  for (const key in options) if (key !== 'actual' && key !== 'expected' && key !== 'cause') return false;
  return true;
}

/** Starts the stack of a new error beneath `fn`. If `fn` is not running, the stack stays as it is. */
export function startBeneath(error: Error, fn: Callable): void {
  const lines = attempt(() => linesOf(record(fn))) ?? [];
  if (lines.length > 0) replaceFrames(error, fromUserCode(lines) ?? lines);
}

/** A failed assertion whose stack starts at the line that made it, without its constructors. */
export class CleanAssertionError extends Error {
  declare actual?: unknown;
  declare expected?: unknown;
  declare code?: string | number;

  constructor(message?: string, options?: CleanAssertionErrorOptions) {
    if (!isOnlyValues(options)) checkOptions(options, RULES);
    const limit = Error.stackTraceLimit;
    const wanted = options?.stack === false ? 0 : limit > 0 ? limit : DEFAULT_LIMIT;
    if (wanted !== limit) setStackLimit(wanted);
    try {
      // V8 leaves out the frames down to `new.target`, which is the outermost subclass.
      super(message, options);
    } finally {
      if (wanted !== limit) setStackLimit(limit);
    }
    if (wanted > 0) announceFailure(this);
    if (!options) return;
    if (options.code !== undefined) this.code = options.code;
    if ('actual' in options) this.actual = options.actual;
    if ('expected' in options) this.expected = options.expected;
    const lacksOneSide = (options.actual === undefined) !== (options.expected === undefined);
    // Runners take `undefined` to mean that there is nothing to compare, unless they are told otherwise.
    if (lacksOneSide && 'actual' in this && 'expected' in this) Object.assign(this, { showDiff: true });
    if (options.above && wanted > 0) startBeneath(this, options.above);
  }

  /** Holds for an error from any copy of this package, such as the ESM and the CommonJS one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this === CleanAssertionError) return read(value, BRAND) === true;
    return Function.prototype[Symbol.hasInstance].call(this, value);
  }
}

Object.defineProperties(CleanAssertionError.prototype, {
  // Not "AssertionError": Jest would replace the message with one of its own.
  name: { value: 'CleanAssertionError', writable: true, configurable: true },
  [BRAND]: { value: true },
});
// A bundler may rename the class, and some runners print the constructor's name.
Object.defineProperty(CleanAssertionError, 'name', { value: 'CleanAssertionError' });
