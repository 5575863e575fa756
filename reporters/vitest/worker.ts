// Runs in Vitest's workers, once per test file. It adds no hook, since each would cost every test a message
// to the main process; it extends the runner's class instead, through the methods meant for custom runners.
import type { RunnerTask, RunnerTestCase, RunnerTestSuite } from 'vitest';
import { observe, soon } from '../../src/track/links.js';
import { Watch } from '../../src/track/watch.js';
import { checksCollection, isTracking, lazyDescriber, waitingOf, type FailureRecord } from '../../src/track/record.js';
import { META_KEY, TIMEOUT_MESSAGE, type Meta } from './meta.js';
import { detachTail } from './stack-tail.js';

type Body = (...args: unknown[]) => unknown;

interface Runner {
  runTask?(test: RunnerTestCase): unknown;
  onBeforeRunSuite?(this: Runner, suite: RunnerTestSuite): unknown;
}

export interface RunnerApi {
  prototype: object;
  /** How many promises the runner makes around a body that has a time limit. Too high a count only loses lines. */
  wrappers: { test: number; hook: number };
  unpacksAggregates: boolean;
  getFn(test: RunnerTestCase): unknown;
  getHooks(suite: RunnerTestSuite): unknown;
}

const STACK_DEPTH = 100;
const INSTALLED = Symbol.for('failsite.installed');
const HOOKS = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'];

let api: RunnerApi;
let tracks = false;
/** The last test file, and whether it is tracked. */
let file: { path: string; isTracked: boolean } | undefined;
const describe = lazyDescriber(() =>
  process
    .getBuiltinModule('node:module')
    .createRequire(import.meta.url)
    .resolve('../cjs/capture.js'),
);

function record(task: RunnerTask, error: unknown, watch: Watch, inHook: boolean): void {
  try {
    // An array is the runner's list of unawaited assertions, and `skip()` throws to get out.
    if (Array.isArray(error) || (error as { code?: unknown } | undefined)?.code === 'VITEST_PENDING') return;
    const thrown = describe(error);
    const isUnpacked = api.unpacksAggregates && error instanceof AggregateError;
    const entry: FailureRecord = { index: task.result?.errors?.length ?? 0, thrown, inHook, isUnpacked };
    ((task.meta as Meta)[META_KEY] ??= []).push(entry);
    watch.stop();
    soon(() => {
      entry.waiting = waitingOf(watch, error, TIMEOUT_MESSAGE.test(thrown.message));
    });
    if (task.type === 'test') task.context.onTestFailed(() => task.result?.errors?.forEach(detachTail));
  } catch {
    // The reporter still has Vitest's copy of this error.
  } finally {
    soon(() => watch.giveUp());
  }
}

/** Vitest aborts a test's signal first, which may wake it. A fixture can put any other signal in that one's place. */
function isTimedOut(task: RunnerTask): boolean {
  const signal = task.type === 'test' ? (task.context.signal as AbortSignal | undefined) : undefined;
  return !!signal?.aborted && TIMEOUT_MESSAGE.test(String((signal.reason as Error | undefined)?.message));
}

/** Calls a test or hook as the runner would, and gives the runner the very same result. */
function run(body: Body, args: unknown[], task: RunnerTask, inHook: boolean): unknown {
  const path = task.file.filepath;
  const watch = new Watch(path);
  if (file?.path !== path) file = { path, isTracked: tracks && !checksCollection(path) };
  if (file.isTracked)
    watch.start(body.name === 'runWithTimeout' ? api.wrappers[inHook ? 'hook' : 'test'] : 0, () => isTimedOut(task));
  let result: unknown;
  try {
    result = body(...args);
  } catch (error) {
    record(task, error, watch, inHook);
    throw error;
  }
  watch.called(result);
  const forget = () => watch.giveUp();
  if (!observe(result, forget, (error) => record(task, error, watch, inHook))) forget();
  return result;
}

function watchHooks(suite: RunnerTestSuite, hooks: Record<string, Body[] | undefined> | undefined): void {
  for (const name of HOOKS) {
    hooks?.[name]?.forEach((hook, at, list) => {
      const watched: Body = (...args) => {
        const test = name.endsWith('Each') ? (args[0] as { task?: RunnerTask } | undefined)?.task : undefined;
        return run(hook, args, test ?? suite, true);
      };
      list[at] = Object.assign(watched, hook);
    });
  }
}

export function install(given: RunnerApi): void {
  if (Error.stackTraceLimit < STACK_DEPTH) Error.stackTraceLimit = STACK_DEPTH;
  api = given;
  tracks = isTracking(globalThis.process?.env ?? {});
  const runner = api.prototype as Runner;
  // Without isolation, the class outlives this module.
  if (INSTALLED in runner || !globalThis.process?.getBuiltinModule) return;
  Object.defineProperty(runner, INSTALLED, { value: true });
  if (!('runTask' in api.prototype)) runner.runTask = (test) => run(api.getFn(test) as Body, [], test, false);
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its `this` below
  const { onBeforeRunSuite } = runner;
  runner.onBeforeRunSuite = function (suite) {
    watchHooks(suite, api.getHooks(suite) as Record<string, Body[]> | undefined);
    return onBeforeRunSuite?.call(this, suite);
  };
}
