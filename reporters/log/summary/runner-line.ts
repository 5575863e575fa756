export type Runner = 'jest' | 'vitest' | 'mocha' | 'node' | 'cucumber';

/** A line in which a runner speaks of its run as a whole. */
export type RunnerLine = Totals | Progress;

/** One line of a run's totals. */
export interface Totals {
  runner: Runner;
  /** What it counts. A run's totals count each thing once. */
  of: string;
  failed: number;
}

/** Shows that tests are running. A heading also says what the failures under it are. */
export interface Progress {
  heading?: 'recap' | 'suites' | 'tests';
  /** The runner whose totals it may follow. After any others it starts a new run. */
  follows?: Runner;
}

const TOTALS: [runner: Runner, of: string, line: RegExp][] = [
  ['jest', 'files', /^Test Suites: .*\d total$/],
  ['jest', 'tests', /^Tests: .*\d total$/],
  // The counts that Vitest redraws in a terminal have one space after the label.
  ['vitest', 'files', /^ Test Files {2}(?:\d.*|no tests)/],
  ['vitest', 'tests', /^ {6}Tests {2}(?:\d.*|no tests)/],
  ['vitest', 'errors', /^ {5}Errors {2}\d+ errors?$/],
  ['mocha', 'passes', /^ {2}\d+ passing \(\d+\w+\)$/],
  ['mocha', 'tests', /^ {2}\d+ failing$/],
  ['node', 'tests', /^[ℹ#] fail +\d+$/],
  // A test that times out is among these.
  ['node', 'cancelled tests', /^[ℹ#] cancelled \d+$/],
  ['cucumber', 'hooks', /^\d+ hooks? \([^)]+\)/],
  ['cucumber', 'crashes', /^1 test run \(1 failed\)/],
  ['cucumber', 'tests', /^\d+ scenarios? \([^)]+\)/],
];
const FAILED = /(\d+) (?:failed|failing|error|ambiguous|undefined|pending)|(?:fail|cancelled) +(\d+)$/g;

const PROGRESS: [line: RegExp, progress: Progress][] = [
  [/^Summary of all failing tests$/, { heading: 'recap' }],
  [/^\S+ Failed Suites \d+ \S+$/, { heading: 'suites', follows: 'vitest' }],
  [/^\S+ Failed Tests \d+ \S+$/, { heading: 'tests', follows: 'vitest' }],
  [/^ ?PASS +\S.*\.[cm]?[jt]sx?(?: |$)|^ (?:RUN|DEV|RERUN) {2}\S|^TAP version \d+$/, {}],
];

export function readRunnerLine(body: string): RunnerLine | undefined {
  for (const [runner, of, line] of TOTALS) {
    const counts = line.exec(body)?.[0].matchAll(FAILED);
    if (counts) return { runner, of, failed: [...counts].reduce((sum, [, a, b]) => sum + Number(a ?? b), 0) };
  }
  return PROGRESS.find(([line]) => line.test(body))?.[1];
}
