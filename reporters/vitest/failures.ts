// Built as a file of its own, with all the report's code, which a run that passes and logs nothing never loads.
import type { RunnerTask, RunnerTaskResult } from 'vitest';
import type { TestProject, Vitest } from 'vitest/node';
import { readString } from '../../src/base/safely.js';
import type { TestRef } from '../../src/failure/failure.js';
import type { FailureRecord } from '../../src/failure/record.js';
import type { ReporterOptions } from '../../src/options/options.js';
import { UNREDACTED } from '../../src/options/reporter.js';
import { guard, Report, snapshotLines, wantsColors, type Incident } from '../../src/report/index.js';
import { ConsoleOutput } from './console.js';
import { incidentsOf, testsIn, unhandledIncident } from './incidents.js';
import { attachmentNotes } from './error-details.js';
import { namesOf, rerunCommand } from './rerun.js';

const keyOf = (test: TestRef) => JSON.stringify([test.project, test.file, test.titles]);

const POOL_HINT =
  'failsite can find the line that was waiting in a custom pool if that runs Node: use plugins: [failsite()] there.';

/** The totals, with the blank lines around them and a duration that wraps. */
const TOTALS = 8;

/** What the reporter knew before the first failure. */
export interface Surroundings {
  /** The projects that did not let the setup file in. */
  closedProjects: string[];
  /** Every test file, by the name of its project. */
  testFiles: Map<string, string[]>;
}

/** The failures of one run of Vitest, and what its tests log. */
export class Failures {
  readonly console: ConsoleOutput;
  readonly #vitest: Vitest;
  readonly #report: Report;
  readonly #options: ReporterOptions;
  /** It rewrites copies of errors, and never prints. */
  #scratch?: Report;
  readonly #failed = new Map<RunnerTask, TestRef>();
  readonly #suites = new Set<string>();
  readonly #typeTests = new Set<string>();
  readonly #closedProjects: string[];

  constructor(vitest: Vitest, options: ReporterOptions, { closedProjects, testFiles }: Surroundings) {
    this.#closedProjects = closedProjects;
    this.#vitest = vitest;
    this.#options = options;
    this.#report = new Report({
      options,
      root: vitest.config.root,
      colors: wantsColors(process.argv, process.stdout.isTTY || 'CI' in process.env),
      commandFor: ({ tests, folder }, rerun) => {
        // The type checker reads whole files, and Vitest finds no type test by its name.
        const runnable = tests.map((test) => (this.#typeTests.has(keyOf(test)) ? { ...test, titles: [] } : test));
        const isSuite = (test: TestRef) => this.#suites.has(keyOf(test));
        return rerunCommand({ tests: runnable, folder }, { vitest, testFiles, rerun, isSuite });
      },
    });
    this.console = new ConsoleOutput(vitest, this.#report);
  }

  readonly #log = (text: string): void => this.#vitest.logger.error(text);

  #projectOf({ file }: RunnerTask): TestProject {
    return this.#vitest.projects.find(({ name }) => name === (file.projectName ?? '')) ?? this.#vitest.getRootProject();
  }

  #incidentsOf(task: RunnerTask, records: FailureRecord[]): Incident[] {
    const relative = (file: string) => this.#report.project.relative(file);
    const notes = [...attachmentNotes(task, relative), ...this.console.takeNotes(task.id)];
    return incidentsOf(task, records, this.#projectOf(task), notes);
  }

  add(task: RunnerTask, records: FailureRecord[]): void {
    const warn = (warning: string) => {
      this.#log(warning);
      if (this.#options.transform) return this.#log(UNREDACTED);
      for (const error of task.result?.errors ?? []) this.#vitest.logger.printError(error);
    };
    guard("read a test's errors", warn, () => {
      const { filepath, projectName } = task.file;
      const { known } = this.#report.rerun;
      if (!known.namesIn(filepath, projectName)) known.add(filepath, projectName, namesOf(task.file, this.#vitest));
      for (const incident of this.#incidentsOf(task, records)) {
        // A log may come after its test has ended.
        incident.logs = task.logs?.map(({ content }) => content);
        if (task.type === 'suite') this.#suites.add(keyOf(incident.test));
        if (task.file.meta.typecheck) this.#typeTests.add(keyOf(incident.test));
        if (task.type === 'test') this.#failed.set(task, incident.test);
        this.#report.add(incident);
      }
    });
  }

  /** The task's result as `add` would rewrite it now. The task and the report stay as they are. */
  rewrittenCopy(task: RunnerTask, records: FailureRecord[]): RunnerTaskResult | undefined {
    const { root } = this.#vitest.config;
    this.#scratch ??= new Report({ options: this.#options, root, colors: false, commandFor: () => undefined });
    const result = structuredClone(task.result);
    // Rewriting marks a record too.
    const copies = records.map((record) => ({ ...record }));
    for (const incident of incidentsOf(task, copies, this.#projectOf(task), [], result?.errors))
      this.#scratch.add(incident);
    return result;
  }

  print(unhandled: readonly unknown[], ownsStdout: boolean): void {
    this.console.flush();
    // Vitest tells an unhandled error's test by its own name and its file alone.
    const isKnownByName = ({ name, concurrent, file }: RunnerTask) =>
      !concurrent &&
      this.#vitest.state
        .getFiles([file.filepath])
        .flatMap(testsIn)
        .filter((other) => other.name === name).length === 1;
    const names = new Set(unhandled.map((error) => readString(error, 'VITEST_TEST_NAME')));
    const failed = [...this.#failed].flatMap(([task, test]) =>
      names.has(task.name) && isKnownByName(task) ? test : [],
    );
    for (const error of unhandled) this.#report.add(unhandledIncident(error, this.#vitest.getRootProject(), failed));
    for (const { result, logs = [] } of this.#failed.size > 1 ? this.#vitest.state.getFiles().flatMap(testsIn) : [])
      if (result?.state === 'pass') this.#report.passed(logs.map(({ content }) => content));
    let gap = this.#options.compact ? '' : '\n';
    for (const block of this.#report.blocks()) {
      this.#log(gap + block);
      gap = '';
    }
    const annotate = ownsStdout ? (commands: string) => this.#vitest.logger.log(`\n${commands}`) : this.#log;
    const isClosed = this.#report
      .testsWithoutLine()
      .some(({ project }) => this.#closedProjects.includes(project ?? ''));
    this.#report.finish(
      { log: this.#log, annotate },
      { hints: isClosed ? [POOL_HINT] : [], rowsBelow: rowsBelow(this.#vitest) },
    );
  }
}

/** How many rows Vitest prints after our ending, at 80 columns. */
function rowsBelow({ snapshot: { summary }, config }: Vitest): number {
  const { counts, listed } = snapshotLines(summary);
  const snapshots = counts + listed;
  return TOTALS + (snapshots > 1 ? snapshots + 1 : snapshots) + (config.watch ? 2 : 0);
}
