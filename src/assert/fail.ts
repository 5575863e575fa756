import { CleanAssertionError, startBeneath, type CleanAssertionErrorOptions } from './clean-assertion-error.js';
import { linesOf, record } from './trace.js';

/** Throws a `CleanAssertionError` from the caller's line. */
export function fail(message?: string, options?: CleanAssertionErrorOptions): never {
  const error = new CleanAssertionError(message ?? 'Failed', options);
  const isPlaced = options?.stack === false || (options?.above && linesOf(record(options.above)).length > 0);
  if (!isPlaced) startBeneath(error, fail);
  throw error;
}
