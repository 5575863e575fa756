// Runs in Vitest's workers, once per test file. It adds no hook, since each would cost every test a message
// to the main process; it extends the runner's class instead, through the methods meant for custom runners.
import type { RunnerTask, RunnerTestCase, RunnerTestSuite } from 'vitest';
import { observe } from '../../src/track/links.js';
import { Watch } from '../../src/track/promise-watch.js';
import { isTracking, lazyDescriber, waitingOf, type FailureRecord } from '../../src/track/record.js';
import { META_KEY, TIMEOUT_MESSAGE, type Meta } from './meta.js';
import { detachTail } from './stack-tail.js';

type Body = (...args: unknown[]) => unknown;

interface Runner {
  runTask?(test: RunnerTestCase): unknown;
  onBeforeRunSuite?(this: Runner, suite: RunnerTestSuite): unknown;
}

export interface RunnerApi {
  prototype: object;
  /** How many promises the runner makes around a test that has a time limit. Too high a count only loses lines. */
  wrappers: number;
  unpacksAggregates: boolean;
  getFn(test: RunnerTestCase): unknown;
  getHooks(suite: RunnerTestSuite): unknown;
}

const STACK_DEPTH = 100;
const INSTALLED = Symbol.for('failsite.installed');
const HOOKS = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'];

let unpacksAggregates = false;
let tracks = false;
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
    const waiting = waitingOf(watch, error, TIMEOUT_MESSAGE.test(thrown.message));
    const isUnpacked = unpacksAggregates && error instanceof AggregateError;
    const entry: FailureRecord = { index: task.result?.errors?.length ?? 0, thrown, waiting, inHook, isUnpacked };
    ((task.meta as Meta)[META_KEY] ??= []).push(entry);
    if (task.type === 'test') task.context.onTestFailed(() => task.result?.errors?.forEach(detachTail));
  } catch {
    // The reporter still has Vitest's copy of this error.
  } finally {
    watch.giveUp();
  }
}

/** Calls a test or hook as the runner would, and gives the runner the very same result. */
function run(body: Body, args: unknown[], task: RunnerTask, inHook: boolean, wrappers = 0): unknown {
  const watch = new Watch(task.file.filepath);
  if (tracks) watch.start(wrappers);
  let result: unknown;
  try {
    result = body(...args);
  } catch (error) {
    record(task, error, watch, inHook);
    throw error;
  }
  watch.called(result);
  if (!inHook) watch.dropWrappers();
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

export function install(api: RunnerApi): void {
  if (Error.stackTraceLimit < STACK_DEPTH) Error.stackTraceLimit = STACK_DEPTH;
  ({ unpacksAggregates } = api);
  tracks = isTracking(globalThis.process?.env ?? {});
  const runner = api.prototype as Runner;
  // Without isolation, the class outlives this module.
  if (INSTALLED in runner || !globalThis.process?.getBuiltinModule) return;
  Object.defineProperty(runner, INSTALLED, { value: true });
  if (!('runTask' in api.prototype))
    runner.runTask = (test) =>
      run(api.getFn(test) as Body, [], test, false, test.timeout > 0 && test.timeout < Infinity ? api.wrappers : 0);
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its `this` below
  const { onBeforeRunSuite } = runner;
  runner.onBeforeRunSuite = function (suite) {
    watchHooks(suite, api.getHooks(suite) as Record<string, Body[]> | undefined);
    return onBeforeRunSuite?.call(this, suite);
  };
}
