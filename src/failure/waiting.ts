/** Where a test or hook was waiting when it failed. Plain data. */
export interface Waiting {
  /** The stacks at which the promises that it waited for were made, outermost first. Empty where unknown. */
  stacks: string[];
  /** The indexes of those `stacks` that were taken before the body last resumed. */
  earlier?: number[];
  /** The body has returned the promise or thenable that failed: before anything of it was seen to resume, or after. */
  returned?: 'at once' | 'later';
  /** The reason is a string or the like, so the test may have caught it and thrown an equal one. */
  isByValue?: boolean;
  /** How many fake timers were pending. */
  fakeTimers?: number;
}
