import { ANNOUNCE_KEY, MATCHER_KEY, type MatcherFailure } from '../failure/values.js';

/** Lets the test process read the values of an assertion that fails now. A matcher's `error` may be yet to be made. */
export function announceFailure(error?: Error): void {
  (globalThis as { [ANNOUNCE_KEY]?: (error?: Error) => void })[ANNOUNCE_KEY]?.(error);
}

/** Lets the test process find what differs between the values that a matcher compared. */
export function announceMatcher(failure: MatcherFailure): void {
  (globalThis as { [MATCHER_KEY]?: (failure: MatcherFailure) => void })[MATCHER_KEY]?.(failure);
}
