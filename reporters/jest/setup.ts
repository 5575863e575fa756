// Loads once per test file, so it stays small and does no work for a test that passes beyond watching it.
import { observe, Watch } from '../../src/track/promise-watch.js';
import { isTracking, lazyDescriber, waitingOf } from '../../src/track/record.js';
import { CHANNEL_VARIABLE, channelPrefix, testKey, type ChannelRecord } from './channel-format.js';
import {
  currentTestPath,
  listenToCircus,
  occurrenceOf,
  titlesOf,
  type Body,
  type CircusTest,
  type Runnable,
} from './circus-state.js';

declare const jest: { getTimerCount(): number };

const STACK_DEPTH = 100;

function watching(runnable: Runnable, body: Body, testPath: string, watches: Map<Runnable, Watch>): Body {
  return function (...args) {
    const watch = new Watch(testPath);
    const forget = () => {
      watch.giveUp();
      if (watches.get(runnable) === watch) watches.delete(runnable);
    };
    // A hook that concurrent tests share runs several times at once, and Jest does not say which run failed.
    const earlier = watches.get(runnable);
    if (!earlier?.isOpen) watch.start();
    earlier?.giveUp();
    watches.set(runnable, watch);
    let result: unknown;
    try {
      return (result = body.apply(this, args));
    } finally {
      watch.called(result);
      if (!observe(result, forget, () => watch.stop())) forget();
    }
  };
}

function install(folder: string, testPath: string): void {
  const { appendFileSync } = process.getBuiltinModule('node:fs');
  const describe = lazyDescriber(() => `${__dirname}/capture.js`);
  const file = `${folder}/${channelPrefix(testPath)}${process.pid}-${Math.random().toString(36).slice(2)}`;
  const tracks = isTracking();
  const watches = new Map<Runnable, Watch>();

  function declared(runnable: Runnable): void {
    const { fn } = runnable;
    // Jest tells a `done` callback by the function's length, and drives a generator itself.
    const isPlain = typeof fn === 'function' && fn.length === 0 && fn.constructor.name !== 'GeneratorFunction';
    if (tracks && isPlain) runnable.fn = watching(runnable, fn, testPath, watches);
  }

  function failed(error: unknown, index: number, test: CircusTest | undefined, source: Runnable | undefined): void {
    const timedOut = typeof error === 'string' && error.startsWith('Exceeded timeout of ');
    // An uncaught exception has no source, and comes while its test still waits.
    const runnable = source ?? test;
    const watch = runnable && watches.get(runnable);
    const waiting = waitingOf(watch, error, timedOut || !source);
    if (timedOut && '_isMockFunction' in setTimeout) waiting.fakeTimers ??= legacyTimerCount();
    // Only stopped, because a `beforeAll` fails each of its tests in turn.
    if (source) watch?.stop();
    const record: ChannelRecord = {
      test: test ? testKey(titlesOf(test), occurrenceOf(test)) : '',
      index,
      thrown: describe(error),
      waiting,
      inHook: source && source.type !== 'test',
    };
    appendFileSync(file, `${JSON.stringify(record)}\n`);
  }

  listenToCircus({ declared, failed });
}

/** Legacy fake timers are mock functions with no clock. A spy is one too, and for that Jest would warn. */
function legacyTimerCount(): number | undefined {
  return '_isMockFunction' in setInterval && '_isMockFunction' in clearTimeout ? jest.getTimerCount() : undefined;
}

// Jest sets this in its node environment only.
if (Error.stackTraceLimit < STACK_DEPTH) Error.stackTraceLimit = STACK_DEPTH;
const folder = process.env[CHANNEL_VARIABLE];
const testPath = currentTestPath();
if (folder && testPath && 'getBuiltinModule' in process) install(folder, testPath);
