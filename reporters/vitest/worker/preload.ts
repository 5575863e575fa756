// The setup file's work for the forks pool, which is the default, as a `--require` of the worker. Even an empty
// setup file costs each test file two messages to the main process, which is more than all our own code does.
import { installOn, loadedVitest } from './test-runner.js';

// A process that a test forks is no worker.
const own = process.execArgv.findIndex((flag) => /^--require=.*vitest-preload\.js$/.test(flag));
if (own >= 0) process.execArgv.splice(own, 1);

/** Vitest has loaded by the time that it is answered about the first test file. */
function onMessage(): void {
  const vitest = loadedVitest();
  if (!vitest) return;
  process.off('message', onMessage);
  if (vitest.TestRunner) installOn(vitest);
}

// Only once Vitest listens: the first listener is handed the messages that are waiting.
process.on('newListener', function onListener(event: string) {
  if (event !== 'message') return;
  process.off('newListener', onListener);
  process.on('message', onMessage);
});
