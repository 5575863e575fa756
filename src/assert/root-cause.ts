import { LIMITS } from '../limits.js';
import { read } from '../failure/safely.js';

/** The end of an error's chain of causes: the error itself if it has none, and in a cycle the last new one. */
export function rootCause(error: unknown): unknown {
  const seen = new Set([error]);
  let root = error;
  // A getter can make up causes without end.
  while (seen.size <= LIMITS.errorsPerFailure) {
    const cause = read(root, 'cause');
    if (cause === undefined || cause === null || seen.has(cause)) break;
    seen.add((root = cause));
  }
  return root;
}
