import type { Step } from './syntax.js';
import type { Failure, StepStatus } from '../failure/failure.js';
import type { Project } from '../source/project.js';
import type { Case } from './cases.js';

export interface Match {
  within: Case;
  step: Step;
}

/** A clue is what a failure of jest-cucumber or vitest-cucumber tells of its step. Neither gives the step's line. */
export interface Clue {
  featureName: string;
  /** The error's message without what the library added to it. */
  message: string;
  /** Every step among the feature's `cases` that fits. */
  matches(cases: Case[]): Match[];
  statusOf(step: Step, failed: Step): StepStatus | undefined;
}

/** Whether the package `name` is on a failure's stack, or named in its test file. */
export function comesFrom(name: string, { tests, error }: Failure, project: Project): boolean {
  if ([...error.frames, ...error.trimmed].some((frame) => frame.package === name)) return true;
  const file = tests[0]?.file;
  return !!file && !!project.source(file)?.text.includes(name);
}
