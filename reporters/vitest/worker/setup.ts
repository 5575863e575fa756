// An import of `vitest` by name would find the copy beside failsite, which in a workspace may not be the one running.
import type * as Vitest from 'vitest';
import { ENTRIES_VARIABLE } from './meta.js';
import { installOn, loadedVitest } from './test-runner.js';
import { install, type RunnerApi } from './install.js';

const load = async <Module>(url = '') => (await import(/* @vite-ignore */ url)) as Module;

try {
  const [first, suite] = process.env[ENTRIES_VARIABLE]?.split(' ') ?? [];
  if (suite) {
    // Before Vitest 4.1, these have entry points of their own.
    const { VitestTestRunner } = await load<{ VitestTestRunner: { prototype: object } }>(first);
    const { getFn, getHooks, getCurrentSuite } =
      await load<Pick<RunnerApi, 'getFn' | 'getHooks' | 'getCurrentSuite'>>(suite);
    install({
      prototype: VitestTestRunner.prototype,
      wrappers: { test: 2, hook: 1 },
      unpacksAggregates: false,
      getFn,
      getHooks,
      getCurrentSuite,
    });
  } else installOn(loadedVitest() ?? (await load<typeof Vitest>(first)));
} catch {
  // The reporter works alone.
}
