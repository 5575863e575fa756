// An import of `vitest` by name would find the copy beside failsite, which in a workspace may not be the one running.
// Vitest's modules are never `require`d: a hook such as tsx's would run a second copy, which takes over `expect`'s state.
import type * as Vitest from 'vitest';
import { attempt, saveCompiled } from '../../../src/capture/index.js';
import { loadWorker, type Worker } from './built.js';
import { ENTRIES_VARIABLE } from './meta.js';
import { loadedVitest, type OldEntries } from './test-runner.js';

const load = async <Module>(url = '') => (await import(/* @vite-ignore */ url)) as Module;

/** The vm pools run tests in a context of their own, which our code must share. */
const isMainContext = () => process.getBuiltinModule('node:vm').runInThisContext('Object') === Object;

try {
  const worker =
    attempt(() => isMainContext() && loadWorker()) ||
    (await load<Worker>(import.meta.url.replace(/[^/]*$/, 'vitest-worker.js')));
  const [first, suite] = process.env[ENTRIES_VARIABLE]?.split(' ') ?? [];
  if (suite) worker.installOnOld([await load<OldEntries[0]>(first), await load<OldEntries[1]>(suite)], saveCompiled);
  else worker.installOn(loadedVitest() ?? (await load<typeof Vitest>(first)), saveCompiled);
} catch {
  // The reporter works alone.
}
