// The setup file, for the pools that take no preload.
import { attempt, loadBuilt } from '../../../src/capture/index.js';
import { entryUrls, importEntries } from './entries.js';
import { loadedVitest } from './globals.js';
import type * as Worker from './test-runner.js';

/** The vm pools run tests in a context of their own, which our code must share. */
const isMainContext = () => process.getBuiltinModule('node:vm').runInThisContext('Object') === Object;

try {
  const worker = (attempt(() => isMainContext() && loadBuilt('vitest-worker')) ||
    (await import(/* @vite-ignore */ import.meta.url.replace(/[^/]*$/, 'vitest-worker.js')))) as typeof Worker;
  const vitest = loadedVitest();
  worker.installOn(vitest?.TestRunner ? [vitest] : await importEntries(entryUrls()));
} catch {
  // The reporter works alone.
}
