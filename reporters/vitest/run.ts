import { createRequire } from 'node:module';
import type { RunnerTask, RunnerTestFile, UserConsoleLog } from 'vitest';
import type { Vitest } from 'vitest/node';
import { type FailureRecord, type ReporterOptions } from '../../src/report/index.js';
import type { Failures, Surroundings } from './failures.js';
import { writesBlob } from './internals.js';
import { META_KEY, type Meta } from './worker/meta.js';

type Loaded = Pick<Failures, 'add' | 'print'> & Partial<Pick<Failures, 'console'>>;

/** One run of Vitest; watch mode has many. It loads the code that reports when there is something to report. */
export class Run {
  readonly #vitest: Vitest;
  readonly #options: ReporterOptions;
  readonly #surroundings: Surroundings;
  readonly #collected = new WeakSet<RunnerTask>();
  readonly #records = new WeakMap<RunnerTask, FailureRecord[]>();
  /** The failed tasks that are still to be read. */
  readonly #unread = new Map<RunnerTask, FailureRecord[]>();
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

  #load(): Loaded {
    try {
      const built = createRequire(import.meta.url)('./vitest-failures.js') as { Failures: typeof Failures };
      return new built.Failures(this.#vitest, this.#options, this.#surroundings);
    } catch (fault) {
      const { logger } = this.#vitest;
      const print = (errors: readonly unknown[] = []) => errors.forEach((error) => logger.printError(error));
      logger.error(`failsite: could not load its report, so Vitest prints the errors: ${String(fault).split('\n')[0]}`);
      return { add: (task) => print(task.result?.errors), print };
    }
  }

  /** Takes what the worker found out of the task, before other reporters see it. Only a blob report has a use for it. */
  takeRecords(task: RunnerTask): void {
    const records = (task.meta as Meta)[META_KEY];
    if (!records) return;
    this.#records.set(task, records);
    if (!writesBlob(this.#vitest)) Reflect.deleteProperty(task.meta, META_KEY);
  }

  /**
   * Takes in the failures of a file. Workers wait for this process's answers, so it reads one failure at a time, between
   * their messages. Rewritten results are due before the next reporter hears of the file.
   */
  collect(file: RunnerTask): void {
    const wasIdle = this.#unread.size === 0;
    this.#findFailed(file);
    if (this.#options.rewriteResults) this.#read(Infinity);
    else if (wasIdle) this.#readSoon();
  }

  #findFailed(task: RunnerTask): void {
    this.takeRecords(task);
    const failed = task.type === 'test' ? task.result?.state === 'fail' : !!task.result?.errors?.length;
    if (failed && !this.#collected.has(task)) {
      this.#collected.add(task);
      this.#unread.set(task, this.#records.get(task) ?? []);
    }
    this.#records.delete(task);
    if (task.type === 'suite') for (const child of task.tasks) this.#findFailed(child);
  }

  #read(most: number): void {
    for (const [task, records] of this.#unread) {
      if (most-- === 0) return;
      this.#unread.delete(task);
      (this.#failures ??= this.#load()).add(task, records);
    }
  }

  #readSoon(): void {
    if (this.#unread.size === 0) return;
    setImmediate(() => {
      this.#read(1);
      this.#readSoon();
    });
  }

  /** Prints what a test logged. `asStock` has Vitest print a text in its place. */
  printLog(log: UserConsoleLog, asStock: (content: string) => void): void {
    try {
      const { console } = (this.#failures ??= this.#load());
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
    for (const file of files) this.#findFailed(file);
    this.#read(Infinity);
    if (unhandled.length > 0 || this.#options.outputFile) this.#failures ??= this.#load();
    this.#failures?.print(unhandled, ownsStdout);
  }
}
