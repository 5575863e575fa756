// Runs where the tests do: in Mocha's own process, or in a parallel worker.
import { attempt, read } from '../../../src/base/safely.js';
import { Probe } from '../../../src/capture/index.js';
import type { HeardLog } from '../../../src/failure/heard-logs.js';
import type { ProbeSettings } from '../../../src/options/probe-settings.js';
import type { Runnable, Runner } from './mocha-api.js';
import { TIMEOUT, type Message, type MochaRecord } from './record.js';

const MOCHA = { files: /[\\/]mocha[^\\/]*[\\/]lib[\\/]/, tellsOfEnd: true };

/** A test itself, or the one that a `beforeEach` or `afterEach` runs for. */
function testOf(runnable: Runnable): Runnable | undefined {
  if (runnable.type === 'test') return runnable;
  return /^"\w+ each"/.test(runnable.originalTitle ?? '') ? runnable.ctx?.currentTest : undefined;
}

function subjectOf(runnable: Runnable, onlyFile?: string): Pick<MochaRecord, 'test' | 'isSuite'> {
  const [{ type, file, parent }, test] = [runnable, testOf(runnable)];
  if (test) return { test: { file: test.file, titles: test.titlePath() } };
  const [home, titles] = [file ?? parent?.file ?? onlyFile, parent?.titlePath() ?? []];
  // A root hook has no file and no suite, so only its own title can name it.
  const isRootHook = type === 'hook' && !home && titles.length === 0;
  return { test: { file: home, titles: isRootHook ? [runnable.title] : titles }, isSuite: true };
}

/**
 * Sends a record of each failure. Call it before a reporter of Mocha's listens, since those change the error.
 * A parallel worker gives `onlyFile`, the one file of its run.
 */
export function followRun(
  runner: Runner,
  settings: ProbeSettings,
  send: (message: Message) => void,
  onlyFile?: string,
): void {
  /** The test that logs are credited to. It stays so after it has ended, because Express logs just after it answers. */
  let owner: Runnable | undefined;
  const logs = { owner: () => owner, heard: (log: HeardLog) => send({ log }) };
  const probe = new Probe(settings, { globals: globalThis, timeout: TIMEOUT, namesOperands: true, logs });
  const originals = new WeakMap<object, Runnable['fn']>();
  const running = new Set<Runnable>();
  // A fault of ours must not reach Mocha, which would take it for the test's.
  const on: Runner['on'] = (event, listener) => runner.on(event, (...args) => attempt(() => listener(...args)));

  function starts(runnable: Runnable): void {
    const { file, ctx, type } = runnable;
    probe.fileStarts((type === 'hook' ? ctx?.currentTest?.file : undefined) ?? file ?? '');
    // Mocha tells no end of a test whose `beforeEach` has failed.
    if (type === 'test') running.forEach(ends);
    running.add(runnable);
    owner = testOf(runnable);
    const mayRecover = () => runnable.currentRetry() < runnable.retries();
    if (type === 'test') probe.testStarts({ key: runnable, isOver: () => !running.has(runnable), mayRecover });
    // A retry is a copy of the test, which was made with the function that we had put in.
    const body = runnable.fn && (originals.get(runnable.fn) ?? runnable.fn);
    if (typeof body !== 'function' || runnable.async) return;
    runnable.fn = probe.followed(runnable, body, MOCHA, file);
    originals.set(runnable.fn, body);
  }

  function ends(runnable: Runnable): void {
    running.delete(runnable);
    probe.ended(runnable);
    if (runnable.fn) runnable.fn = originals.get(runnable.fn) ?? runnable.fn;
  }

  function fails(runnable: Runnable, error: unknown): void {
    const [inHook, takesDone] = [runnable.type === 'hook', !!runnable.async && running.has(runnable)];
    const [title, isStray] = [inHook ? undefined : runnable.title, read(error, 'uncaught') === true];
    const found = probe.failed(error, { key: runnable, title, isOutside: isStray, isStray });
    ends(runnable);
    const [bodyText, logKey] = [inHook ? runnable.body : undefined, probe.logKeyOf(testOf(runnable))];
    send({ record: { ...found, ...subjectOf(runnable, onlyFile), index: 0, inHook, takesDone, bodyText, logKey } });
  }

  for (const event of ['test', 'hook']) on(event, starts);
  for (const event of ['pass', 'pending', 'retry', 'hook end']) on(event, ends);
  on('retry', (test) => send({ retried: probe.logKeyOf(test) }));
  on('fail', fails);
  on('end', () => probe.fileEnds());
}
