// The setup file's work for the forks pool, which is the default, as a `--require` of the worker. Even an empty
// setup file costs each test file two messages to the main process, which is more than all our own code does.
import type * as Vitest from 'vitest';
import { attempt, loadBuilt, saveCompiled } from '../../../src/capture/index.js';
import { entryUrls } from './meta.js';
import type * as Worker from './test-runner.js';
import { hasBegunFile, loadedVitest } from './test-runner.js';

// A process that a test forks would inherit the flag.
const own = process.execArgv.findIndex((flag) => /^--require=.*vitest-preload\.js$/.test(flag));
if (own >= 0) process.execArgv.splice(own, 1);

function install(vitest: typeof Vitest): void {
  // The rest is a file of its own, so that its bytecode can be kept.
  const worker = loadBuilt(`${__dirname}/vitest-worker.js`) as typeof Worker;
  if (vitest.TestRunner) return worker.installOn(vitest, saveCompiled);
  const { fileURLToPath } = process.getBuiltinModule('node:url');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the test file would not wait for an import
  const entries = entryUrls().map((url): unknown => require(fileURLToPath(url)));
  worker.installOnOld(entries as Worker.OldEntries, saveCompiled);
}

/** The main process answers at least once between a file's beginning and the first of its code. */
function onMessage(): void {
  const vitest = loadedVitest();
  if (!vitest || !hasBegunFile()) return;
  process.off('message', onMessage);
  // If this fails, the reporter works alone.
  attempt(() => install(vitest));
}

// Node gives the messages that are waiting to the first listener, which must be Vitest's.
process.on('newListener', function onListener(event: string) {
  if (event !== 'message') return;
  process.off('newListener', onListener);
  process.on('message', onMessage);
});
