/** Past one of these a report is cut with a note. docs/limits.md lists them. */
export const LIMITS = {
  messageChars: 1_000_000,
  lineChars: 10_000,
  frames: 10_000,
  causeDepth: 50,
  chainLength: 1_000_000,
  computedCauses: 10_000,
  aggregateWidth: 100,
  errorsPerFailure: 1_000,
  diffLines: 2_000,
  comparisonWork: 20_000_000,
  comparisonDepth: 500,
  sourceBytes: 10_000_000,
} as const;

/** How many of a test's logs with a stack are kept for its report, and how much of each. */
export const MOST_LOGS = 20;
export const LONGEST_LOG = 20_000;
