import type { RunnerTask, RunnerTestFile } from 'vitest';
import { readText, type Incident, type Report } from '../../src/report/index.js';

/**
 * Has the report read a file's failures while the file still runs. It takes one file at a time, since the report keeps
 * the source of only one test file.
 */
export class ReadAhead {
  #running?: { file: RunnerTestFile; text: string | undefined };
  #tests = new WeakMap<RunnerTask, { result: unknown; incidents: Incident[] }>();

  constructor(private readonly report: Report) {}

  read(task: RunnerTask, incidentsOfTask: () => Incident[]): void {
    const { file, result } = task;
    this.#running ??= { file, text: readText(file.filepath) };
    if (this.#running.file !== file) return;
    const incidents = incidentsOfTask();
    for (const incident of incidents) this.report.readAhead(incident);
    this.#tests.set(task, { result, incidents });
  }

  /** For a task of a file that has ended, the incidents that were read, if they still hold. */
  take(task: RunnerTask): Incident[] | undefined {
    const { file, result } = task;
    if (this.#running?.file === file) {
      if (readText(file.filepath) !== this.#running.text) this.#forget(file);
      this.#running = undefined;
    }
    const read = this.#tests.get(task);
    this.#tests.delete(task);
    return read && read.result === result ? read.incidents : undefined;
  }

  /** For a file whose text has changed since it was read, as when Vitest writes an inline snapshot. */
  #forget(file: RunnerTestFile): void {
    const { project } = this.report;
    this.#tests = new WeakMap();
    project.source.forget(project.resolve(file.filepath));
  }
}
