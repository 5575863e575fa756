// Loads once per process, outside Jest's sandbox, and is installed into each test file's.
import { observe } from '../../src/track/links.js';
import { Watch } from '../../src/track/watch.js';
import { checksCollection, isTracking, lazyDescriber, waitingOf } from '../../src/track/record.js';
import { CHANNEL_VARIABLE, channelPrefix, testKey, type ChannelRecord } from './channel-format.js';
import {
  currentTestPath,
  listenToCircus,
  occurrenceCounter,
  titlesOf,
  type Body,
  type CircusTest,
  type Runnable,
} from './circus-state.js';

type Sandbox = typeof globalThis;
interface JestObject {
  getTimerCount(): number;
}

// Taken now, before a test can replace it.
const { closeSync, openSync, writeFileSync } = process.getBuiltinModule('node:fs');
/** The open file of the test file that ran last. Jest tells us of no end, so the next one closes it. */
let records: { file: string; descriptor: number } | undefined;

function append(file: string, line: string): void {
  if (records?.file !== file) {
    if (records) closeSync(records.descriptor);
    records = undefined;
    records = { file, descriptor: openSync(file, 'a') };
  }
  writeFileSync(records.descriptor, line);
}

const describe = lazyDescriber(() => `${__dirname}/capture.js`);

/** A function that is not async and has braces but no `return` cannot wait. */
function isSynchronous(body: Body): boolean {
  const code = Function.prototype.toString.call(body);
  return (
    /^(?:\(\) ?=>|function ?\w*\(\)) ?\{/.test(code) && !code.includes('return') && !code.includes('[native code]')
  );
}

function watching(runnable: Runnable, body: Body, testPath: string, watches: Map<Runnable, Watch>): Body {
  // An async function's own promise is its first, and is made on no line that waits.
  const wrappers = body.constructor.name === 'AsyncFunction' ? 1 : 0;
  return function (...args) {
    const watch = new Watch(testPath);
    const forget = () => {
      watch.giveUp();
      if (watches.get(runnable) === watch) watches.delete(runnable);
    };
    // A hook that concurrent tests share runs several times at once, and Jest does not say which run failed.
    const earlier = watches.get(runnable);
    const isFollowed = !earlier?.isOpen;
    if (isFollowed) watch.start(wrappers);
    earlier?.giveUp();
    watches.set(runnable, watch);
    let result: unknown;
    try {
      return (result = body.apply(this, args));
    } finally {
      watch.called(result);
      // Jest waits for any thenable, but to call its `then` a second time could start its work again.
      if (!observe(result, forget, () => watch.stop())) {
        if (isFollowed && typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') watch.lose();
        else forget();
      }
    }
  };
}

export function install(sandbox: Sandbox, jest: JestObject): void {
  const folder = process.env[CHANNEL_VARIABLE];
  const testPath = currentTestPath(sandbox) ?? '';
  if (!folder || !testPath) return;
  const file = `${folder}/${channelPrefix(testPath)}${process.pid}-${Math.random().toString(36).slice(2)}`;
  const tracks = isTracking(sandbox.process.env) && !checksCollection(testPath);
  const occurrenceOf = occurrenceCounter();
  const watches = new Map<Runnable, Watch>();

  function declared(runnable: Runnable): void {
    const { fn } = runnable;
    // Jest tells a `done` callback by the function's length, and drives a generator itself.
    const isPlain = typeof fn === 'function' && fn.length === 0 && fn.constructor.name !== 'GeneratorFunction';
    if (tracks && isPlain && !isSynchronous(fn)) runnable.fn = watching(runnable, fn, testPath, watches);
  }

  /** An uncaught exception has no source. It is put down to `test` or a hook that sets up, if that alone is waiting. */
  function runningFor(test: CircusTest | undefined): Runnable | undefined {
    const [only, other] = [...watches].flatMap(([runnable, { isOpen }]) => (isOpen ? runnable : []));
    return only && !other && (only === test || only.type.startsWith('before')) ? only : undefined;
  }

  function failed(error: unknown, index: number, test: CircusTest | undefined, source: Runnable | undefined): void {
    const timedOut = typeof error === 'string' && error.startsWith('Exceeded timeout of ');
    const runnable = source ?? runningFor(test);
    const watch = runnable && watches.get(runnable);
    const waiting = waitingOf(watch, error, timedOut || !source, sandbox);
    if (timedOut && hasLegacyTimers(sandbox)) waiting.fakeTimers ??= jest.getTimerCount();
    // Only stopped, because a `beforeAll` fails each of its tests in turn.
    if (source) watch?.stop();
    const record: ChannelRecord = {
      test: test ? testKey(titlesOf(test), occurrenceOf(test)) : '',
      index,
      thrown: describe(error),
      waiting,
      inHook: runnable && runnable.type !== 'test',
    };
    append(file, `${JSON.stringify(record)}\n`);
  }

  const ended = (test: CircusTest) => watches.get(test)?.giveUp();

  if (!listenToCircus(sandbox, { declared, failed, ended })) return;
  // Tells `helper` that its notes are read here, in the worker, and need not be enumerable.
  Object.defineProperty(sandbox, Symbol.for('failsite.jest.setup'), { value: true, configurable: true });
}

/** Legacy fake timers are mock functions with no clock. A lone spy is one too, and for that Jest would warn. */
const hasLegacyTimers = ({ setTimeout, setInterval, clearTimeout }: Sandbox): boolean =>
  [setTimeout, setInterval, clearTimeout].every((timer) => '_isMockFunction' in timer);
