import { plural } from '../../../src/render/index.js';
import { detach } from '../detach.js';
import type { Found } from './block.js';
import type { Progress, Runner, RunnerLine, Totals } from './runner-line.js';

const MOST_SOURCES = 200;
const MOST_REMEMBERED = 10_000;

/** One run of a test runner: what its totals say, and what was found of its failures. */
export class Run {
  heading: Progress['heading'];
  readonly totals: Totals[] = [];
  /** The errors of its tests. One test may have several. */
  errors = 0;
  /** The tests that they were under. */
  tests = 0;
  #lastHeader = '';
  /** How often each error was printed, and not yet repeated in a recap. */
  readonly #unrepeated = new Map<string, number>();

  get failedInTotals(): number {
    return this.totals.reduce((sum, { of, failed }) => sum + (of.endsWith('tests') ? failed : 0), 0);
  }

  /** Whether `runner` has given the totals, and some of the failures in them have not come. */
  isAwaiting(runner: Runner): boolean {
    return this.totals[0]?.runner === runner && this.errors < this.failedInTotals;
  }

  /** Says whether the error is new. A recap may be the only place where it is printed, as in the tail of a log. */
  admit(key: string, { kind, times }: Found, header: string, isRecap = false): boolean {
    const unrepeated = this.#unrepeated.get(key);
    const isFull = unrepeated === undefined && this.#unrepeated.size >= MOST_REMEMBERED;
    if (isRecap && (unrepeated || isFull)) {
      if (unrepeated) this.#unrepeated.set(key, unrepeated - 1);
      return false;
    }
    if (!isRecap && !isFull) this.#unrepeated.set(key, (unrepeated ?? 0) + 1);
    if (kind === 'test') {
      this.errors += times;
      if (header !== this.#lastHeader) this.tests += times;
      this.#lastHeader = header;
    }
    return true;
  }
}

/** Follows the latest run of each source, and sums up those that are over. */
export class Runs {
  readonly #latest = new Map<string, Run>();
  readonly #counts = { failed: 0, passed: 0, 'without totals': 0 };
  #failedTests = 0;
  #notFound = 0;

  latest(source: string): Run | undefined {
    return this.#latest.get(source);
  }

  /** The run that a line belongs to. It is a new one if the line cannot follow the totals that have come. */
  runFor(source: string, canFollow: (totals: Totals) => boolean): Run {
    const latest = this.#latest.get(source);
    if (latest?.totals.every(canFollow)) return latest;
    const [oldest = ''] = this.#latest.keys();
    this.#end(latest || this.#latest.size < MOST_SOURCES ? source : oldest);
    const run = new Run();
    this.#latest.set(detach(source), run);
    return run;
  }

  see(source: string, line: RunnerLine): void {
    if ('runner' in line) {
      this.runFor(source, ({ runner, of }) => runner === line.runner && of !== line.of).totals.push(line);
    } else this.runFor(source, ({ runner }) => runner === line.follows).heading = line.heading;
  }

  endAll(): void {
    for (const source of this.#latest.keys()) this.#end(source);
  }

  #end(source: string): void {
    const run = this.#latest.get(source);
    if (!run) return;
    this.#latest.delete(source);
    const hasTotals = run.totals.length > 0;
    const hasFailed = run.totals.some(({ failed }) => failed > 0);
    this.#counts[hasFailed ? 'failed' : hasTotals ? 'passed' : 'without totals']++;
    this.#failedTests += hasTotals ? run.failedInTotals : run.tests;
    this.#notFound += Math.max(run.failedInTotals - run.errors, 0);
  }

  /** How the runs that are over went. A log with no run gets no line. */
  render(): string[] {
    const outcomes = Object.entries(this.#counts).filter(([, count]) => count > 0);
    const [[outcome] = []] = outcomes;
    if (!outcome) return [];
    const total = outcomes.reduce((sum, [, count]) => sum + count, 0);
    const isUnfinished = this.#counts['without totals'] > 0;
    const runs =
      total > 1
        ? `${total} test runs: ${outcomes.map(([name, count]) => `${count} ${name}`).join(', ')}.`
        : `The test run ${isUnfinished ? 'has no totals' : outcome}.`;
    const tests = `${isUnfinished ? 'At least ' : ''}${plural(this.#failedTests, 'test')} failed.`;
    return [
      this.#failedTests > 0 ? `${runs} ${tests}` : runs,
      ...(this.#notFound > 0 ? [`No error was found in the log for ${this.#notFound} of them.`] : []),
    ];
  }
}
