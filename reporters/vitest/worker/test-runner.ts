// Finds the runner's class and functions in the Vitest that is running.
import type * as Vitest from 'vitest';
import { install, type RunnerApi } from './install.js';

/** Vitest leaves its exports in a global for in-source tests. That saves each test file an import. */
export const loadedVitest = () => (globalThis as { __vitest_index__?: typeof Vitest }).__vitest_index__;

export function installOn({ TestRunner }: typeof Vitest, afterFile?: () => void): void {
  const api: RunnerApi = {
    prototype: TestRunner.prototype,
    wrappers: { test: 4, hook: 2 },
    unpacksAggregates: true,
    getFn: TestRunner.getTestFn,
    getCurrentSuite: TestRunner.getCurrentSuite,
    getHooks: TestRunner.getSuiteHooks,
  };
  install(api, afterFile);
}
