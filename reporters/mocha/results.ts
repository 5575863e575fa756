// Follows Mocha's events, and keeps what the report needs of them.
import { attempt, readString } from '../../src/base/safely.js';
import type { TestRef } from '../../src/failure/failure.js';
import { HeardLogs } from '../../src/failure/heard-logs.js';
import type { Incident } from '../../src/report/index.js';
import { incidentOf } from './incident.js';
import type { MochaOptions, Runnable, Runner } from './worker/mocha-api.js';
import { MESSAGE, SKIPPED, type Message, type MochaRecord } from './worker/record.js';

export class Results {
  readonly failures: Incident[] = [];
  /** The titles of the suites whose `before` or `after` has failed. */
  readonly suites = new WeakSet<string[]>();
  /** The full names of the tests in each file. */
  readonly names = new Map<string, string[]>();
  readonly logs = new HeardLogs();
  /** Some test file has a hook outside any suite, which runs for the tests of the other files too. */
  hasSharedHook = false;
  readonly #root: object;
  readonly #tests = new Map<string, TestRef>();
  #record?: MochaRecord;
  #lastOfHook?: Incident;
  /** The files whose parallel worker has sent results. */
  readonly #finished = new Set<string>();
  /** The errors that Mocha raised for the other files, which come in the order of the files. */
  readonly #broken: TestRef[] = [];

  constructor(
    private readonly runner: Runner,
    private readonly options: MochaOptions,
  ) {
    this.#root = runner.suite;
  }

  readonly take = ({ record, log, retried, loaded }: Message): void => {
    if (record) this.#record = record;
    if (log) this.logs.add(log);
    if (retried) this.logs.ofFailed(retried);
    if (loaded) this.#finished.add(loaded);
  };

  listen(): void {
    const { runner, options } = this;
    const ofPlugins = Object.values(options.rootHooks ?? {}).flat();
    runner.on(MESSAGE, (data) => attempt(() => this.take(JSON.parse(readString(data, 'json') ?? '') as Message)));
    runner.on('fail', (runnable, error) => attempt(() => this.#failed(runnable, error)));
    runner.on('hook', (hook) => {
      this.hasSharedHook ||= this.#isOfRoot(hook) && !ofPlugins.some((fn) => String(fn) === hook.body);
    });
    runner.on('test end', (test) => {
      const [file = '', name] = [test.file, test.titlePath().join(' ')];
      if (!this.names.get(file)?.push(name)) this.names.set(file, [name]);
    });
  }

  /** Completes a parallel run, whose failures come in the order in which the workers happened to finish. */
  arrange(): void {
    const { files = [] } = this.options;
    // Mocha 11 does not name a broken file. `--bail` leaves files unfinished too, so they pair up only if the counts agree.
    const unfinished = files.filter((file) => !this.#finished.has(file));
    if (unfinished.length === this.#broken.length) this.#broken.forEach((test, at) => (test.file ??= unfinished[at]));
    const placeOf = ({ test }: Incident) => files.indexOf(test.file ?? '');
    this.failures.sort((a, b) => placeOf(a) - placeOf(b));
  }

  /** False for whatever a parallel worker sends, since its parent is a copy. */
  #isOfRoot({ parent }: Runnable): boolean {
    return parent === this.#root;
  }

  #failed(runnable: Runnable, error: unknown): void {
    const [record, { file, type }] = [this.#record, runnable];
    this.#record = undefined;
    const found = record?.test ?? { file, titles: type ? runnable.titlePath() : [] };
    const skippedFor = SKIPPED.test(readString(error, 'message') ?? '') ? this.#lastOfHook : undefined;
    // A test and its `afterEach` may both fail. Two tests may also have one name.
    const test = ((type === 'hook' || skippedFor) && this.#tests.get(JSON.stringify(found))) || found;
    this.#tests.set(JSON.stringify(found), test);
    if (record?.isSuite) this.suites.add(test.titles);
    if (this.runner.isParallelMode() && this.#isOfRoot(runnable)) this.#broken.push(test);
    const incident = skippedFor
      ? { ...skippedFor, test, logs: undefined, isRetried: true }
      : { ...incidentOf(test, runnable, error, record), logs: this.logs.ofFailed(record?.logKey) };
    if (type === 'hook') this.#lastOfHook = incident;
    this.failures.push(incident);
  }
}
