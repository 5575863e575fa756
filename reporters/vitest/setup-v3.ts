// The setup file for Vitest 3, whose entry points for these are deprecated in 4.1 and gone in 5.
import { VitestTestRunner } from 'vitest/runners';
import { getFn, getHooks } from 'vitest/suite';
import { install } from './worker.js';

install({
  prototype: VitestTestRunner.prototype,
  wrappers: { test: 0, hook: 0 },
  unpacksAggregates: false,
  getFn,
  getHooks,
});
