import type { RunnerTask, RunnerTaskResultPack, RunnerTestFile, UserConsoleLog } from 'vitest';
import type { Vitest } from 'vitest/node';
import { requireBuilt } from '../../src/base/built.js';
import { attempt } from '../../src/base/safely.js';
import type { FailureRecord } from '../../src/failure/record.js';
import type { ReporterOptions } from '../../src/options/options.js';
import { UNREDACTED } from '../../src/options/reporter.js';
import type { Failures, Surroundings } from './failures.js';
import { othersReadUpdates, writesBlob } from './internals.js';
import { META_KEY, recordsOf } from './worker/meta.js';

type Loaded = Pick<Failures, 'add' | 'print'> & Partial<Pick<Failures, 'console' | 'rewrittenCopy'>>;

/** One run of Vitest; watch mode has many. It loads the code that reports when there is something to report. */
export class Run {
  readonly #vitest: Vitest;
  readonly #options: ReporterOptions;
  readonly #surroundings: Surroundings;
  readonly #added = new WeakSet<RunnerTask>();
  readonly #records = new WeakMap<RunnerTask, FailureRecord[]>();
  #failures?: Loaded;
  #isPrinted = false;

  constructor(vitest: Vitest, options: ReporterOptions, closedProjects: string[]) {
    this.#surroundings = { closedProjects, testFiles: new Map() };
    this.#vitest = vitest;
    this.#options = options;
  }

  /** A rerun command must know which other files its path would pick. Vitest has the lists by now. */
  async listTestFiles(): Promise<void> {
    for (const project of this.#vitest.projects) {
      const found = await project.globTestFiles().catch(() => undefined);
      if (found) this.#surroundings.testFiles.set(project.name, [...found.testFiles, ...found.typecheckTestFiles]);
    }
  }

  /** Takes what the worker found out of the task, before other reporters see it. Only a blob report has a use for it. */
  takeRecords(task: RunnerTask): void {
    const records = recordsOf(task);
    if (!records) return;
    this.#records.set(task, records);
    if (!writesBlob(this.#vitest)) Reflect.deleteProperty(task.meta, META_KEY);
  }

  /** Rewritten results are due before the next reporter hears of the file. Otherwise its failures wait for the end. */
  fileEnded(file: RunnerTestFile): void {
    for (const task of tasksIn(file)) this.takeRecords(task);
    if (this.#options.rewriteResults) this.#add(file);
  }

  /**
   * An editor places its marker from each update, which may come before the file has ended, or even the test. The update
   * gets a rewritten copy, so that the report still reads the errors as they were thrown, with all of the test's logs.
   */
  rewriteUpdates(updates: RunnerTaskResultPack[]): void {
    if (!this.#options.rewriteResults || !othersReadUpdates(this.#vitest)) return;
    for (const update of updates) {
      const task = this.#vitest.state.idMap.get(update[0]);
      if (!task || !hasFailed(task)) continue;
      this.takeRecords(task);
      const copy = () => this.#load().rewrittenCopy?.(task, this.#records.get(task) ?? []);
      // A task that was added has been rewritten in place.
      update[1] = (this.#added.has(task) ? undefined : attempt(copy)) ?? task.result;
    }
  }

  /** Prints what a test logged. `asStock` has Vitest print a text in its place. */
  printLog(log: UserConsoleLog, asStock: (content: string) => void): void {
    try {
      const { console } = this.#load();
      // Vitest puts the stack of `printConsoleTrace` under each call, and after the run nothing would count repeats.
      if (console && !log.origin && !this.#isPrinted) return console.print(log, asStock);
    } catch {
      // A `filter` of the user's may throw.
    }
    this.endLogs();
    asStock(log.content);
  }

  endLogs(): void {
    this.#failures?.console?.flush();
  }

  /** Prints the failures and what follows them, once however many reporters ask. */
  print(files: RunnerTestFile[], unhandled: readonly unknown[], ownsStdout: boolean): void {
    if (this.#isPrinted) return;
    this.#isPrinted = true;
    for (const file of files) this.#add(file);
    if (unhandled.length > 0 || this.#options.outputFile) this.#load();
    this.#failures?.print(unhandled, ownsStdout);
  }

  #add(file: RunnerTestFile): void {
    for (const task of tasksIn(file)) {
      this.takeRecords(task);
      if (!hasFailed(task) || this.#added.has(task)) continue;
      this.#added.add(task);
      this.#load().add(task, this.#records.get(task) ?? []);
      this.#records.delete(task);
    }
  }

  #load(): Loaded {
    if (this.#failures) return this.#failures;
    try {
      const built = requireBuilt('vitest-failures') as { Failures: typeof Failures };
      return (this.#failures = new built.Failures(this.#vitest, this.#options, this.#surroundings));
    } catch (fault) {
      const { logger } = this.#vitest;
      const print = (errors: readonly unknown[] = []) =>
        errors.forEach((error) => (this.#options.transform ? logger.error(UNREDACTED) : logger.printError(error)));
      logger.error(`failsite: could not load its report, so Vitest prints the errors: ${String(fault).split('\n')[0]}`);
      return (this.#failures = { add: (task) => print(task.result?.errors), print });
    }
  }
}

const hasFailed = ({ type, result }: RunnerTask) =>
  type === 'test' ? result?.state === 'fail' : !!result?.errors?.length;

/** `task` and all that are within it. */
const tasksIn = (task: RunnerTask): RunnerTask[] => [
  task,
  ...(task.type === 'suite' ? task.tasks.flatMap(tasksIn) : []),
];
