// Spares Jest the work whose result nobody would read, where failsite is its only reporter. None of what this reaches for
// is public. Where it is not found, Jest does the work as usual.
import { createRequire } from 'node:module';
import type { Config, TestResult } from '@jest/reporters';
import { attempt } from '../../../src/capture/index.js';
import { DEFERRED, NO_STATUS_VARIABLE } from './channel-format.js';
import { isSendable } from './sendable.js';

type Handler = (
  event: { name: string; test?: { errors: unknown[]; retryReasons?: unknown[] } },
  state: unknown,
) => unknown;
type Results = TestResult['testResults'];
type Format = (
  results: Results,
  config: Config.ProjectConfig,
  globalConfig: Config.GlobalConfig,
  path: string,
) => string | null;

export interface JestObject {
  requireActual(name: string): unknown;
}

interface Runtime {
  _internalModuleRegistry: Map<string, { exports: { addEventHandler(handler: Handler): void } }>;
  requireInternalModule(from: string, name: string): { formatResultsErrors: Format };
}

const RUNTIME = /[\\/]jest-runtime[\\/]build[\\/]index\.js$/;
const RUNNER = /[\\/]jest-runner[\\/]build[\\/]index\.js$/;
const CIRCUS = /[\\/]jest-circus[\\/](?:build[\\/])?runner\.js$/;
const STATE = /[\\/]jest-circus[\\/]build[\\/]state\.js$/;
const ADAPTER = /[\\/]jest-circus[\\/]build[\\/](?:runner|legacy-code-todo-rewrite[\\/]jestAdapter)\.js$/;

const { cache } = createRequire(__filename);
const loaded = (pattern: RegExp) => cache[Object.keys(cache).find((file) => pattern.test(file)) ?? ''];

/** The `this` with which `action` calls a method. The method itself does not run. */
function receiverOf(prototype: object, method: string, action: () => void): unknown {
  const original: unknown = Reflect.get(prototype, method);
  const found = new Set<unknown>();
  try {
    const isReplaced = Reflect.set(prototype, method, function (this: unknown) {
      found.add(this);
    });
    if (isReplaced) action();
  } finally {
    Reflect.set(prototype, method, original);
  }
  return [...found][0];
}

let runtimeClass: { prototype: object } | undefined;

/** The runtime of the test file, which nothing hands out. */
function runtimeOf(jest: JestObject): Runtime {
  runtimeClass ??= (loaded(RUNTIME)?.exports as { default: { prototype: object } }).default;
  return receiverOf(runtimeClass.prototype, 'requireActual', () => jest.requireActual('node:path')) as Runtime;
}

/**
 * jest-circus's event handlers. Jest 30 has the list in a global. Jest 29 hides it in a module, so it is caught as that module
 * pushes to it. The module comes from Jest's registry, since loading it again would reset the test file's state.
 */
function handlersOf(sandbox: typeof globalThis, jest: JestObject): Handler[] | undefined {
  const shared = Reflect.get(sandbox, Symbol.for('EVENT_HANDLERS')) as Handler[] | undefined;
  if (shared) return shared;
  const [, state] = [...runtimeOf(jest)._internalModuleRegistry].find(([file]) => STATE.test(file)) ?? [];
  const add = () => state?.exports.addEventHandler(() => undefined);
  return receiverOf(sandbox.Array.prototype, 'push', add) as Handler[] | undefined;
}

function mustSend({ name, test }: Parameters<Handler>[0]): boolean {
  if (name !== 'test_done' || !test) return false;
  return !!test.retryReasons?.length || !attempt(() => test.errors.every(isSendable));
}

/**
 * Jest sends the reporters two messages for each test, which only feed the status in a terminal. The result is still
 * sent unless the test's errors are plain, since Jest fails a file whose errors it cannot send.
 */
export function spareMessages(sandbox: typeof globalThis, jest: JestObject): void {
  // A run that a test starts inherits the variable.
  const isChild = /[\\/]processChild\.js$/.test(process.argv[1] ?? '');
  if (process.env[NO_STATUS_VARIABLE] !== String(isChild ? process.ppid : process.pid)) return;
  const handlers = attempt(() => handlersOf(sandbox, jest)) ?? [];
  const at = handlers.findIndex((each) => Function.prototype.toString.call(each).includes("'test-case-result'"));
  const send = handlers[at];
  // Jest awaits each handler, so without one in this place a test's stray promises would run at other times.
  if (send) handlers[at] = (event, state) => (mustSend(event) ? send(event, state) : undefined);
}

/** Whether Jest's text for these errors follows from their `failureMessages` alone, and prints each line of their messages. */
const arePlain = ({ failureMessages, failureDetails }: Results[number]) =>
  failureMessages.every((text, at) => {
    const error = failureDetails[at] as Error;
    return (
      !['cause', 'errors', 'error'].some((key) => key in error) && error.stack === text && text.includes(error.message)
    );
  });

const isAlone = ({ reporters = [], json, testResultsProcessor }: Config.GlobalConfig) =>
  reporters.length === 1 &&
  reporters[0]?.[0] === `${__filename.replace(/-worker\.js$/, '')}.js` &&
  !json &&
  !testResultsProcessor;

/** Someone else's runner would see the result before the reporter does. */
const runsPlainly = ({ runner, testRunner }: Config.ProjectConfig) => RUNNER.test(runner) && CIRCUS.test(testRunner);

/** Has Jest put a mark in place of its text for this file's failures. The reporter makes the text if anyone reads it. */
export function spareText(jest: JestObject): void {
  try {
    const formats = runtimeOf(jest).requireInternalModule(loaded(ADAPTER)?.filename ?? '', 'jest-message-util');
    const format = formats.formatResultsErrors;
    if (!format) return;
    formats.formatResultsErrors = (results, config, globalConfig, path) =>
      canWait(results, config, globalConfig) ? DEFERRED : format(results, config, globalConfig, path);
  } catch {
    // Jest makes its text at once.
  }
}

function canWait(results: Results, config: Config.ProjectConfig, globalConfig: Config.GlobalConfig): boolean {
  try {
    const failed = results.filter(({ failureMessages }) => failureMessages.length > 0);
    return failed.length > 0 && isAlone(globalConfig) && runsPlainly(config) && failed.every(arePlain);
  } catch {
    return false;
  }
}
