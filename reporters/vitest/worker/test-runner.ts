// Finds the runner's class and functions in the Vitest that is running.
import type * as Vitest from 'vitest';
import { install, type RunnerApi } from './install.js';

/** Before Vitest 4.1, what `vitest/runners` and `vitest/suite` export. */
export type OldEntries = [
  { VitestTestRunner: { prototype: object } },
  Pick<RunnerApi, 'getFn' | 'getHooks' | 'getCurrentSuite'>,
];

/** Vitest leaves its exports in a global for in-source tests. That saves each test file an import. */
export const loadedVitest = () => (globalThis as { __vitest_index__?: typeof Vitest }).__vitest_index__;

export function installOn({ TestRunner }: typeof Vitest, saveOwn: () => void): void {
  const api: RunnerApi = {
    prototype: TestRunner.prototype,
    wrappers: { test: 4, hook: 2 },
    unpacksAggregates: true,
    getFn: TestRunner.getTestFn,
    getCurrentSuite: TestRunner.getCurrentSuite,
    getHooks: TestRunner.getSuiteHooks,
  };
  install(api, saveOwn);
}

export function installOnOld([runners, suite]: OldEntries, saveOwn: () => void): void {
  const api: RunnerApi = {
    prototype: runners.VitestTestRunner.prototype,
    wrappers: { test: 2, hook: 1 },
    unpacksAggregates: false,
    getFn: suite.getFn,
    getCurrentSuite: suite.getCurrentSuite,
    getHooks: suite.getHooks,
  };
  install(api, saveOwn);
}
