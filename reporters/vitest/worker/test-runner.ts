import type * as Vitest from 'vitest';
import { install } from './install.js';

/** Vitest leaves its exports in a global for in-source tests. That saves each test file an import. */
export const loadedVitest = () => (globalThis as { __vitest_index__?: typeof Vitest }).__vitest_index__;

export function installOn({ TestRunner }: typeof Vitest): void {
  install({
    prototype: TestRunner.prototype,
    wrappers: { test: 4, hook: 2 },
    unpacksAggregates: true,
    getFn: TestRunner.getTestFn,
    getCurrentSuite: TestRunner.getCurrentSuite,
    getHooks: TestRunner.getSuiteHooks,
  });
}
