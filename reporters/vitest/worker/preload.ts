// The setup file's work for the forks pool, which is the default, as a `--require` of the worker. Even an empty
// setup file costs each test file two messages to the main process, which is more than all our own code does.
import { attempt, loadBuilt } from '../../../src/capture/index.js';
import { entryUrls, importEntries, type Entries } from './entries.js';
import { canImportVitest, expectsNoCode, loadedVitest } from './globals.js';
import type * as Worker from './test-runner.js';

// A process that a test forks would inherit the flag.
const own = process.execArgv.findIndex((flag) => flag.startsWith('--require=') && flag.endsWith('vitest-preload.js'));
if (own >= 0) process.execArgv.splice(own, 1);

// Taken before an environment can replace them.
const [urls, later] = [entryUrls(), setImmediate];

/** Before Vitest 4.1, the import of the entries, and then what they export. */
let importing: Promise<unknown> | undefined;
let imported: Entries | undefined;
/** The messages that come before the first file's code: that the file is queued, and where it is. */
let messagesToPass = 2;
let isDue = true;

function install(): void {
  const vitest = loadedVitest();
  const entries: Entries | undefined = vitest?.TestRunner ? [vitest] : imported;
  if (!isDue || !entries) return;
  isDue = false;
  process.off('message', onMessage);
  // If this fails, the reporter works alone.
  attempt(() => (loadBuilt('vitest-worker') as typeof Worker).installOn(entries));
}

function onMessage(): void {
  // Nothing waits for this import. It is done in time since it starts ahead of imports that Vitest itself waits for.
  if (urls.length > 1 && canImportVitest())
    importing ??= importEntries(urls).then(
      (entries) => (imported = entries),
      () => undefined,
    );
  if (!loadedVitest()) return;
  // The best moment is just after the worker has asked for the file's code, since it then waits for the transform.
  if (expectsNoCode() && messagesToPass-- > 0) later(() => expectsNoCode() || install());
  else install();
}

// Node gives the messages that are waiting to the first listener, which must be Vitest's.
process.on('newListener', function onListener(event: string) {
  if (event !== 'message') return;
  process.off('newListener', onListener);
  process.on('message', onMessage);
});
