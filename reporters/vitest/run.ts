import type { RunnerTask, RunnerTestFile } from 'vitest';
import type { Vitest } from 'vitest/node';
import type { TestRef } from '../../src/failure/failure.js';
import type { ReporterOptions } from '../../src/options.js';
import { wantsColors } from '../../src/render/style.js';
import { finishReport } from '../../src/report/finish.js';
import { guard, Report } from '../../src/report/report.js';
import { incidentsOf, unhandledIncident } from './incidents.js';
import { META_KEY, type Meta } from './meta.js';
import { rerunCommand } from './rerun.js';
import { restoreTail } from './stack-tail.js';

const keyOf = (test?: TestRef) => JSON.stringify([test?.project, test?.titles]);

/** The failures of one run of Vitest; watch mode has many. */
export class Run {
  readonly #vitest: Vitest;
  readonly #report: Report;
  readonly #compact: boolean;
  readonly #collected = new WeakSet<RunnerTask>();
  readonly #suites = new Set<string>();
  #isPrinted = false;

  constructor(vitest: Vitest, options: ReporterOptions) {
    this.#vitest = vitest;
    this.#compact = options.compact ?? false;
    this.#report = new Report({
      options,
      root: vitest.config.root,
      colors: wantsColors(process.argv, process.stdout.isTTY || 'CI' in process.env),
      command: ([test]) => rerunCommand(test, this.#suites.has(keyOf(test)), vitest.version),
    });
  }

  get annotates(): boolean {
    return this.#report.annotates;
  }

  /** Takes in the failures of a task and all within it. */
  collect(task: RunnerTask): void {
    task.result?.errors?.forEach(restoreTail);
    const failed = task.type === 'test' ? task.result?.state === 'fail' : !!task.result?.errors?.length;
    if (failed && !this.#collected.has(task)) {
      this.#collected.add(task);
      const warn = (warning: string) => {
        this.#log(warning);
        for (const error of task.result?.errors ?? []) this.#vitest.logger.printError(error);
      };
      guard("read a test's errors", warn, () => this.#add(task));
    }
    // Only a blob report has any use for the records; the JSON reporter would print them.
    const keepsRecords = this.#vitest.config.reporters.some((named) => Array.isArray(named) && named[0] === 'blob');
    if (!keepsRecords) Reflect.deleteProperty(task.meta, META_KEY);
    if (task.type === 'suite') for (const child of task.tasks) this.collect(child);
  }

  #add(task: RunnerTask): void {
    const name = task.file.projectName ?? '';
    const project = this.#vitest.projects.find((each) => each.name === name) ?? this.#vitest.getRootProject();
    for (const incident of incidentsOf(task, (task.meta as Meta)[META_KEY] ?? [], project)) {
      if (task.type === 'suite') this.#suites.add(keyOf(incident.test));
      this.#report.add(incident);
    }
  }

  readonly #log = (text: string): void => this.#vitest.logger.error(text);

  /** Prints the failures and what follows them, once however many reporters ask. */
  print(files: RunnerTestFile[], unhandled: readonly unknown[], ownsStdout: boolean): void {
    if (this.#isPrinted) return;
    this.#isPrinted = true;
    for (const file of files) this.collect(file);
    for (const error of unhandled) this.#report.add(unhandledIncident(error, this.#vitest.getRootProject()));
    const text = this.#report.flush();
    if (text) this.#log(this.#compact ? text : `\n${text}`);
    const command = ownsStdout ? (commands: string) => this.#vitest.logger.log(`\n${commands}`) : this.#log;
    finishReport(this.#report, { log: this.#log, command });
  }
}
