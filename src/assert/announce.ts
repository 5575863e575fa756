import { ANNOUNCE_KEY } from '../failure/values.js';

/** Lets the test process read the values of an assertion that fails now. A matcher's `error` may be yet to be made. */
export function announceFailure(error?: Error): void {
  (globalThis as { [ANNOUNCE_KEY]?: (error?: Error) => void })[ANNOUNCE_KEY]?.(error);
}
