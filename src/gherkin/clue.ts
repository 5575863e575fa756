import type { Step } from '@cucumber/messages';
import type { StepStatus } from '../failure/failure.js';
import type { Case } from './cases.js';

export interface Match {
  within: Case;
  step: Step;
}

/** What a failure says about its step, where it comes from a library that runs Gherkin as ordinary tests. */
export interface Clue {
  featureName: string;
  /** The error's message without what the library added to it. */
  message: string;
  /** Every step among the feature's `cases` that fits. */
  matches(cases: Case[]): Match[];
  statusOf(step: Step, failed: Step): StepStatus | undefined;
}
