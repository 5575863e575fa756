// Loads a built file of ours when it is first needed. The runner's own loader is no use here: Vitest's is asynchronous,
// and Jest's may return a mock, or fail the run if no test is running. Node's would call a test's spy on `fs`.
import { compile } from './code-cache.js';

// Taken now, before a test can replace it.
const readFileSync = (globalThis.process?.getBuiltinModule?.('node:fs') as typeof import('node:fs') | undefined)
  ?.readFileSync;

export const readFile = (file: string): string => readFileSync?.(file, 'utf8') ?? '';

/** The exports of a CommonJS file, and in the same way those of the packages that it requires. */
export function loadBuilt(file: string, loaded = new Map<string, { exports: unknown }>(), home = file): unknown {
  const known = loaded.get(file);
  if (known) return known.exports;
  const module = { exports: {} };
  loaded.set(file, module);
  const require = (name: string) =>
    process.getBuiltinModule(name) ??
    loadBuilt(process.getBuiltinModule('node:module').createRequire(file).resolve(name), loaded, home);
  const script = compile(file, () => `(function (module, exports, require, __filename) {\n${readFile(file)}\n})`, home);
  (script.runInThisContext() as (...args: unknown[]) => void)(module, module.exports, require, file);
  return module.exports;
}
