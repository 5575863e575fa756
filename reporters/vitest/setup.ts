import { TestRunner } from 'vitest';
import { install } from './worker.js';

// Missing before Vitest 4.1, where the reporter then works alone.
if (TestRunner)
  install({ prototype: TestRunner.prototype, getFn: TestRunner.getTestFn, getHooks: TestRunner.getSuiteHooks });
