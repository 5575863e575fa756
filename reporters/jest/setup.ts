// Jest evaluates this anew for each test file, so all the work is in worker.ts. That is loaded by Node's own
// `require`: once per process, already optimised for every later file, and out of reach of Jest's mocks.
import type { install } from './worker.js';

declare const jest: Parameters<typeof install>[1];

try {
  const outside = process.getBuiltinModule('node:vm').runInThisContext('process') as NodeJS.Process;
  const load = outside.getBuiltinModule('node:module').createRequire(__filename);
  (load('./jest-worker.js') as { install: typeof install }).install(globalThis, jest);
} catch {
  // The reporter works alone.
}
