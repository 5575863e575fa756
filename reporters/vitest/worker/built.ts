// The preload and the setup file are small. All the rest is built as vitest-worker.js, so that its bytecode can be kept.
import { loadBuilt } from '../../../src/capture/index.js';
import type * as TestRunner from './test-runner.js';

export type Worker = typeof TestRunner;

/** This file's own address is a path in CommonJS, and a URL in an ES module. */
export function builtFile(name: string): string {
  const own = import.meta.url;
  const file = own.startsWith('file:') ? process.getBuiltinModule('node:url').fileURLToPath(own) : own;
  return process.getBuiltinModule('node:path').join(file, `../../cjs/${name}.js`);
}

/** Loads vitest-worker.js into Node's main context, whichever context calls this. */
export const loadWorker = () => loadBuilt(builtFile('vitest-worker')) as Worker;
