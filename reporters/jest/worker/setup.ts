// Jest evaluates this anew for each test file, so all the work is in install.ts. That is loaded by Node's own
// `require`: once per process, already optimised for every later file, and out of reach of Jest's mocks.
import type { install } from './install.js';

type JestObject = Parameters<typeof install>[1];
declare const jest: JestObject | undefined;

try {
  const outside = process.getBuiltinModule('node:vm').runInThisContext('process') as NodeJS.Process;
  const load = outside.getBuiltinModule('node:module').createRequire(__filename);
  // With `injectGlobals: false` there is no `jest`. Jest answers this `require` itself.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const own = typeof jest === 'undefined' ? (require('@jest/globals') as { jest: JestObject }).jest : jest;
  (load('./jest-worker.js') as { install: typeof install }).install(globalThis, own);
} catch {
  // The reporter works alone.
}
