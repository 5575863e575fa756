// An import of `vitest` by name would find the copy beside failsite, which in a workspace may not be the one running.
import type * as Vitest from 'vitest';
import { entryUrls } from './meta.js';
import { installOn, installOnOld, loadedVitest, type OldEntries } from './test-runner.js';

const load = async <Module>(url = '') => (await import(/* @vite-ignore */ url)) as Module;

try {
  const [first, suite] = entryUrls();
  if (suite) installOnOld([await load<OldEntries[0]>(first), await load<OldEntries[1]>(suite)]);
  else installOn(loadedVitest() ?? (await load<typeof Vitest>(first)));
} catch {
  // The reporter works alone.
}
