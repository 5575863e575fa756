// Finds the runner's class and functions in the Vitest that is running. This is the entry of vitest-worker.js, which
// holds all but the small preload and setup file, so that its bytecode can be kept.
import type { Entries } from './entries.js';
import { install, type RunnerApi } from './install.js';

function apiOf(entries: Entries): RunnerApi {
  if (entries.length === 2) {
    const [{ VitestTestRunner }, { getFn, getCurrentSuite, getHooks }] = entries;
    return {
      prototype: VitestTestRunner.prototype,
      wrappers: { test: 2, hook: 1 },
      awaitsResult: true,
      unpacksAggregates: false,
      getFn,
      getCurrentSuite,
      getHooks,
    };
  }
  const [{ TestRunner }] = entries;
  return {
    prototype: TestRunner.prototype,
    wrappers: { test: 4, hook: 2 },
    awaitsResult: false,
    unpacksAggregates: true,
    getFn: TestRunner.getTestFn,
    getCurrentSuite: TestRunner.getCurrentSuite,
    getHooks: TestRunner.getSuiteHooks,
  };
}

export const installOn = (entries: Entries): void => install(apiOf(entries));
