import type { RunnerTask } from 'vitest';
import { attempt, read } from '../../../src/base/safely.js';
import { Probe, type Body } from '../../../src/capture/index.js';
import type { ProbeSettings } from '../../../src/options/probe-settings.js';
import { declaringLines } from './declarations.js';
import { addRecord, TIMEOUT_MESSAGE } from './meta.js';
import { TIMING_FUNCTION, wrappingOf, type RunnerApi } from './runner-api.js';

const errorCountOf = (task: RunnerTask) => task.result?.errors?.length ?? 0;

/** At a timeout Vitest aborts the test's signal, which may resume the test. A fixture may have replaced that signal. */
function isTimedOut(task: RunnerTask): boolean {
  const signal = task.type === 'test' ? (task.context.signal as AbortSignal | undefined) : undefined;
  return !!signal?.aborted && TIMEOUT_MESSAGE.test(String((signal.reason as Error | undefined)?.message));
}

function mayRecover(task: RunnerTask): boolean {
  if (task.type !== 'test') return false;
  const retries = typeof task.retry === 'object' ? task.retry.count : task.retry;
  return !!task.fails || (task.result?.retryCount ?? 0) < (retries ?? 0);
}

/** Calls the tests and hooks through the probe, and puts a record of each error into its task. */
export class Bodies {
  readonly probe: Probe;
  /** The tests and suites whose code is running. */
  readonly #running = new Set<RunnerTask>();

  constructor(
    settings: ProbeSettings,
    private readonly globals: typeof globalThis,
    private readonly api: RunnerApi,
  ) {
    this.probe = new Probe(settings, {
      globals,
      timeout: TIMEOUT_MESSAGE,
      drawsDiffs: true,
      bottomFrame: ` at ${TIMING_FUNCTION} `,
      errorCounts: () => new Map([...this.#running].map((task) => [task, errorCountOf(task)])),
    });
  }

  /** `task` is the test, or the suite of a hook that runs once. Vitest awaits the result. */
  run(body: Body, args: unknown[], task: RunnerTask, inHook: boolean): unknown {
    const [key, earlier] = [{}, errorCountOf(task)];
    const isOver = () => (task.type === 'test' ? task.result?.duration !== undefined : !this.#running.has(task));
    this.#running.add(task);
    this.probe.fileStarts(task.file.filepath);
    this.probe.testStarts({ key: task, isOver, mayRecover: () => mayRecover(task) });
    const wrapping = { ...wrappingOf(body, inHook, this.api), isTimedOut: () => isTimedOut(task) };
    return this.probe.call(key, body, args, wrapping, (failure) => {
      this.#running.delete(task);
      // Without our records, the reporter still has Vitest's copy of each error.
      attempt(() => this.#recordSoft(task, earlier));
      if (failure) attempt(() => this.#record(task, failure.error, key, inHook));
    });
  }

  #record(task: RunnerTask, error: unknown, key: object, inHook: boolean): void {
    // An array is the runner's list of unawaited assertions, and `skip()` throws to get out.
    if (Array.isArray(error) || read(error, 'code') === 'VITEST_PENDING') return;
    addRecord(task, {
      ...this.probe.failed(error, { key, title: inHook ? undefined : task.name }),
      index: errorCountOf(task),
      inHook,
      declaredAt: task.type === 'test' ? declaringLines(task, this.probe) : undefined,
      isUnpacked: this.api.unpacksAggregates && error instanceof this.globals.AggregateError,
    });
  }

  /** The errors from `index` on are those of `expect.soft`, of which Vitest has kept only its copies. */
  #recordSoft(task: RunnerTask, index: number): void {
    for (const [at, { name = '', message, stack }] of (task.result?.errors?.slice(index) ?? []).entries()) {
      const { values, explanation } = this.probe.readingOfCopy({ message, stack }, task, index + at);
      if (values || explanation)
        addRecord(task, { index: index + at, thrown: { name, message, stack, explanation }, values });
    }
  }
}
