/** Where a test or hook was waiting when it failed. Plain data. */
export interface Waiting {
  /** The stacks at which the promises that it waited for were made, outermost first. Empty where unknown. */
  stacks: string[];
  /** The indexes of those `stacks` whose promise was made before the last `await` that finished. */
  earlier?: number[];
  /** The indexes of the `await`s among `stacks` that are not known to be in the function which the one before waits for. */
  apart?: number[];
  /** Set if the body had run to a `return`: before its first `await`, or after one. */
  returned?: 'at once' | 'later';
  /** The reason is a string or the like, so the test may have caught it and thrown an equal one. */
  isByValue?: boolean;
  /** How many fake timers were pending, or `uncounted` under a fake clock that does not tell. */
  fakeTimers?: number | 'uncounted';
}
