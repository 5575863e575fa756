// Jest evaluates this anew for each test file, so all the work is in worker.ts. That is loaded by Node's own
// `require`: once per process, already optimised for every later file, and out of reach of Jest's mocks.
import type { install } from './worker.js';

declare const jest: Parameters<typeof install>[1];

const STACK_DEPTH = 100;

// Jest sets this in its node environment only.
if (Error.stackTraceLimit < STACK_DEPTH) Error.stackTraceLimit = STACK_DEPTH;

try {
  const outside = process.getBuiltinModule('node:vm').runInThisContext('process') as NodeJS.Process;
  const load = outside.getBuiltinModule('node:module').createRequire(__filename);
  (load('./jest-worker.js') as { install: typeof install }).install(globalThis, jest);
  // Tells `helper` that its notes are read here, in the worker, and need not be enumerable.
  if (outside.env.FAILSITE_CHANNEL) {
    Object.defineProperty(globalThis, Symbol.for('failsite.jest.setup'), { value: true, configurable: true });
  }
} catch {
  // The reporter works alone.
}
