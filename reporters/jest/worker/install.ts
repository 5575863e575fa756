// Loads once per process, outside Jest's sandbox, and is installed into each test file's.
import { sendText } from '../../../src/base/channel.js';
import { read } from '../../../src/base/safely.js';
import { Probe } from '../../../src/capture/index.js';
import { plainText } from '../../../src/failure/thrown.js';
import { receivedSettings } from '../../../src/options/probe-settings.js';
import { PASSED, testKey, type ChannelRecord } from './channel-format.js';
import {
  callerOf,
  currentTestPath,
  findState,
  isOver,
  listenToCircus,
  occurrenceCounter,
  retriesOf,
  titlesOf,
  type CircusTest,
  type Occurrence,
  type Runnable,
} from './circus-state.js';
import { TestLogs } from './test-logs.js';

type Sandbox = typeof globalThis;

export interface JestGlobals {
  jest: { getTimerCount(): number };
  expect: (received: unknown) => { resolves: { toBeDefined(): unknown } };
}

/** `expect` does not expose the class of its errors, so it is made to throw one. Jest counts no assertion for this misuse. */
function errorClassOf(expect: JestGlobals['expect']): unknown {
  try {
    return void expect(0).resolves.toBeDefined();
  } catch (error) {
    return read(error, 'constructor');
  }
}

/** Legacy fake timers are mock functions with no clock. A lone spy is one too, and for that Jest would warn. */
const hasLegacyTimers = ({ setTimeout, setInterval, clearTimeout }: Sandbox): boolean =>
  [setTimeout, setInterval, clearTimeout].every((timer) => '_isMockFunction' in timer);

export function install(sandbox: Sandbox, { jest, expect }: JestGlobals): void {
  const settings = receivedSettings();
  const [channel, state, testPath = ''] = [settings?.channel, findState(sandbox), currentTestPath(sandbox)];
  if (!settings || !channel || !state || !testPath) return;
  const probe = new Probe(settings, {
    globals: sandbox,
    JestError: errorClassOf(expect),
    timeout: /^Exceeded timeout of /,
    readsErrorsLate: true,
    countTimers: () => (hasLegacyTimers(sandbox) ? jest.getTimerCount() : undefined),
  });
  const logs = new TestLogs(sandbox);
  const occurrenceOf = occurrenceCounter();
  const records: { record: ChannelRecord; test?: CircusTest; error: unknown }[] = [];

  const running = (test: CircusTest) => {
    const retries = retriesOf(test, state, sandbox);
    const mayRecover = () => !!test.failing || Math.max(test.invocations, 1) <= retries;
    probe.testStarts({ key: test, isOver: () => isOver(test, state), mayRecover });
  };

  function declared(runnable: Runnable): void {
    probe.fileStarts(testPath);
    const { fn } = runnable;
    // Jest tells a `done` callback by the function's length, and drives a generator itself.
    const isPlain = typeof fn === 'function' && fn.length === 0 && fn.constructor.name !== 'GeneratorFunction';
    if (isPlain) runnable.fn = probe.followed(runnable, fn, callerOf(runnable));
    // Jest 29 calls the concurrent tests of a file before it starts any test.
    const test = runnable as CircusTest;
    if (test.concurrent && test.fn) test.fn = probe.announced(test.fn, () => running(test));
  }

  let current: CircusTest | undefined;
  const endLogs = () => current && records.at(-1)?.test !== current && logs.keepAsPassed();

  function started(test: CircusTest): void {
    endLogs();
    current = test;
    logs.start();
    running(test);
  }

  /** Jest does not say what was running at an uncaught exception. It is known if only `test` or a `before…` hook waits. */
  function runningFor(test: CircusTest | undefined): Runnable | undefined {
    const [only, other] = probe.waitingBodies as Runnable[];
    return only && !other && (only === test || only.type.startsWith('before')) ? only : undefined;
  }

  function failed({ error, index, test, source, isStray }: Occurrence): void {
    const body = source ?? runningFor(test);
    const title = body && body !== test ? undefined : test?.name;
    const record: ChannelRecord = {
      ...probe.failed(error, { key: body, title, isOutside: !source, isStray }),
      ...(test && !test.concurrent && logs.withStacks()),
      test: test ? testKey(titlesOf(test), occurrenceOf(test)) : '',
      index,
      inHook: body && body.type !== 'test',
    };
    // Jest lists a rejection twice if it was unhandled for a while and the test then awaited it.
    const twin = records.at(-1);
    if (isStray && twin && twin.test === test && twin.error === error) twin.record.isStray = false;
    records.push({ record, test, error });
  }

  const finished = () => {
    probe.fileEnds();
    endLogs();
    current = undefined;
    const passed = logs.takePassed();
    if (passed)
      records.push({ record: { ...passed, test: PASSED, index: 0, thrown: plainText('') }, error: undefined });
    const complete = records.splice(0).map(({ record, test }) => ({
      ...record,
      declaredAt: test && probe.linesOf(Object(test.asyncError) as object),
    }));
    if (complete.length > 0) sendText(channel, testPath, JSON.stringify(complete));
  };

  const dropped = (error: unknown) => probe.dropped(error);
  const ended = (test: CircusTest) => probe.ended(test);
  listenToCircus(state, { declared, started, failed, dropped, finished, ended });
  // Tells `helper` that its notes are read here, in the worker, and need not be enumerable.
  Object.defineProperty(sandbox, Symbol.for('failsite.jest.setup'), { value: true, configurable: true });
}
