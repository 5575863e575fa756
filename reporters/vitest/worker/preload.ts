// The setup file's work for the forks pool, which is the default, as a `--require` of the worker. Even an empty
// setup file costs each test file two messages to the main process, which is more than all our own code does.
import { attempt, saveCompiled } from '../../../src/capture/index.js';
import { loadWorker } from './built.js';
import { loadedVitest } from './test-runner.js';

// A process that a test forks would inherit the flag.
const own = process.execArgv.findIndex((flag) => /^--require=.*vitest-preload\.js$/.test(flag));
if (own >= 0) process.execArgv.splice(own, 1);

/** By the time the main process answers the worker's first request for a file, Vitest's exports have loaded. */
function onMessage(): void {
  const vitest = loadedVitest();
  if (!vitest) return;
  process.off('message', onMessage);
  // If this fails, the reporter works alone.
  if (vitest.TestRunner) attempt(() => loadWorker().installOn(vitest, saveCompiled));
}

// Node gives the messages that are waiting to the first listener, which must be Vitest's.
process.on('newListener', function onListener(event: string) {
  if (event !== 'message') return;
  process.off('newListener', onListener);
  process.on('message', onMessage);
});
