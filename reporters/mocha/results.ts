// Follows Mocha's events, and keeps what the report needs of them.
import { attempt, readString } from '../../src/base/safely.js';
import type { TestRef } from '../../src/failure/failure.js';
import { HeardLogs } from '../../src/failure/heard-logs.js';
import type { Incident } from '../../src/report/index.js';
import { incidentOf } from './incident.js';
import type { Runnable, Runner } from './worker/mocha-api.js';
import { MESSAGE, type Message, type MochaRecord } from './worker/record.js';

export class Results {
  readonly failures: Incident[] = [];
  /** The titles that stand for a whole suite, whose hook has failed. */
  readonly suites = new WeakSet<string[]>();
  /** The full names of the tests in each file. */
  readonly names = new Map<string, string[]>();
  readonly logs = new HeardLogs();
  readonly #tests = new Map<string, TestRef>();
  #record?: MochaRecord;
  /** The files that parallel workers have run to their end, and the failures of the others. */
  readonly #finished = new Set<string>();
  readonly #broken: TestRef[] = [];

  readonly take = ({ record, log, loaded }: Message): void => {
    if (record) this.#record = record;
    if (log) this.logs.add(log);
    if (loaded) this.#finished.add(loaded);
  };

  listen(runner: Runner): void {
    runner.on(MESSAGE, (data) => attempt(() => this.take(JSON.parse(readString(data, 'json') ?? '') as Message)));
    runner.on('fail', (runnable, error) => attempt(() => this.#failed(runner, runnable, error)));
    runner.on('test end', (test) => {
      const [file = '', name] = [test.file, test.titlePath().join(' ')];
      if (!this.names.get(file)?.push(name)) this.names.set(file, [name]);
    });
  }

  /** Completes a parallel run of `files`, whose failures come in the order in which the workers happened to finish. */
  arrange(files: string[]): void {
    // Mocha tells the errors of the files that did not finish in their order, but names none. `--bail` leaves out more.
    const unfinished = files.filter((file) => !this.#finished.has(file));
    if (unfinished.length === this.#broken.length) this.#broken.forEach((test, at) => (test.file = unfinished[at]));
    const placeOf = ({ test }: Incident) => files.indexOf(test.file ?? '');
    this.failures.sort((a, b) => placeOf(a) - placeOf(b));
  }

  #failed(runner: Runner, runnable: Runnable, error: unknown): void {
    const [record, { file, type, parent }] = [this.#record, runnable];
    this.#record = undefined;
    const found = record?.test ?? { file, titles: type ? runnable.titlePath() : [] };
    // A test and its `afterEach` may both fail. Two tests may also have one name.
    const test = (type === 'hook' && this.#tests.get(JSON.stringify(found))) || found;
    this.#tests.set(JSON.stringify(found), test);
    if (record?.isSuite) this.suites.add(test.titles);
    // What a worker sends has only a copy for its parent.
    if (runner.isParallelMode() && parent === runner.suite) this.#broken.push(test);
    this.failures.push({ ...incidentOf(test, runnable, error, record), logs: this.logs.ofFailed(record?.logKey) });
  }
}
