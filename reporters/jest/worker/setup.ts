// Jest evaluates this anew for each test file, so all the work is in install.ts. That is loaded through Node's own
// `require`: once per process, and out of reach of Jest's mocks.
/* eslint-disable @typescript-eslint/no-require-imports -- Jest answers these itself */
import type * as Vm from 'node:vm';
import type * as Worker from './install.js';

try {
  // A test may have mocked what `require` gives, and an environment may have a `process` of its own making, or none.
  const inside = (globalThis as { process?: Partial<NodeJS.Process> }).process;
  const vm = inside?.getBuiltinModule?.('node:vm') ?? (require('node:vm') as typeof Vm);
  const outside = vm.runInThisContext('process') as NodeJS.Process;
  const load = outside.getBuiltinModule('node:module').createRequire(__filename);
  // The globals of these names are missing with `injectGlobals: false`, and a setup file may have replaced them.
  const own = require('@jest/globals') as Worker.JestGlobals;
  (load('./jest-worker.js') as typeof Worker).install(globalThis, own);
} catch {
  // The reporter works alone, and says so where that costs a line.
}
