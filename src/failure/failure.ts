import type { Frame } from '../stack/frame.js';
import type { Difference, Explanation } from './differences.js';

/** What an error says, apart from where it happened. */
export interface Description {
  /** Empty for a value that is no error, or where the runner's message stands alone. */
  name: string;
  message: string;
  diff?: string;
  /** The properties that explain the error, each value as text. */
  properties?: Record<string, string>;
  /** The helper call that is blamed, with its arguments. */
  call?: string;
  /** The variables of the failing statement, each value as text. */
  values?: Record<string, string>;
  /** What differs between the two sides of a comparison. */
  differences?: Difference[];
}

export interface FailureError extends Description {
  /** Innermost first. */
  frames: Frame[];
  /** The frames above those, which a helper removed. */
  trimmed: Frame[];
  /** What else is known of the `differences`. */
  explained?: Omit<Explanation, 'differences'>;
  cause?: FailureError;
  errors?: FailureError[];
}

export interface TestRef {
  /** Absolute; missing for an error that belongs to no file. */
  file?: string;
  /** The suites' names and then the test's; empty for a failure of the whole file. */
  titles: string[];
  project?: string;
  /** The line of a Cucumber scenario, or of its Examples row. */
  line?: number;
}

/**
 * How the site is known: from the error's `stack`, as the line of the `wait`, or as the line that made the `promise`
 * waited for. `message` is a line that the error only names: a syntax error, a missed count of assertions, or a call
 * that was not awaited. `declaration` is only the test's first line, and `step` is a line of a feature file.
 */
export type SiteKind = 'stack' | 'wait' | 'promise' | 'message' | 'declaration' | 'step';

export type StepStatus = 'passed' | 'failed' | 'skipped' | 'undefined' | 'ambiguous' | 'pending';

/** A line of a feature file, with an outline's values filled in. */
export interface ScenarioLine {
  line: number;
  /** Levels of indentation. */
  depth: number;
  /** With the space or colon after it; empty in a table or doc string. */
  keyword: string;
  text: string;
  /** Missing where the line is no step, or its result is not known. */
  status?: StepStatus;
}

/** The Gherkin around a failed step. */
export interface Scenario {
  /** The failed step with its keyword, and an outline's values filled in. */
  step: string;
  lines: ScenarioLine[];
  /** The Examples row that gave the step its values. */
  example?: { line: number; values: Record<string, string> };
  /** The line of the step definition, and how it is known. */
  definition?: { site: Frame; siteKind: SiteKind };
  /** Code to start from, for the steps that have no definition. */
  snippets?: string[];
}

export interface Attachment {
  mediaType: string;
  fileName?: string;
  /** Missing where the content is not text. */
  text?: string;
}

/** The row of a `test.each` table that gave the test its values, or the stored snapshot that did not match. */
export interface Related {
  kind: 'row' | 'snapshot';
  frame: Frame;
}

/** One error and the tests that it failed. Plain data throughout. */
export interface Failure {
  tests: TestRef[];
  error: FailureError;
  /** The line of the test or hook body that was running. */
  site?: Frame;
  siteKind?: SiteKind;
  /** The innermost frame of the user's own code. */
  origin?: Frame;
  /** For a test that a function of the user's declared, the calls that led there, innermost first. */
  declaredBy?: Frame[];
  related?: Related[];
  /** The test did not throw the error itself, or another test made it, so it may not fail when it runs alone. */
  isStray?: boolean;
  /** The test file failed as it was compiled or loaded. */
  atLoad?: boolean;
  /** For such a file, the place that a compiler's message names. It may be in a module that the file imports. */
  brokenAt?: Frame;
  /** The runner gave up on the test before it ran, so it does not fail when it runs alone. */
  neverStarted?: boolean;
  /** The runner's time limit, where that is what failed the test. */
  timeoutMs?: number;
  /** The title of an earlier test that had timed out, and was still running during this one. */
  follows?: string;
  /** The assertion has values that only `FAILSITE_VALUES=all` would read. */
  hasUnreadValues?: boolean;
  /** A hook failed, rather than the test itself. Missing where the runner does not tell. */
  inHook?: boolean;
  /** The user has set how much of the DOM Testing Library prints. */
  hasDomLimit?: boolean;
  /** Present where the site is a Gherkin step. */
  scenario?: Scenario;
  /** What the test attached to its result. */
  attachments?: Attachment[];
  /** What else is known, a sentence each. */
  notes: string[];
}
