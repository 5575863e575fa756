// Loads a built file of ours when it is first needed. The runner's own loader is no use here: Vitest's is asynchronous,
// and Jest's may return a mock, or fail the run if no test is running. Node's would call a test's spy on `fs`.
// A file that is loaded in this way shares its loader's copy of this module; see scripts/build.js.
import { compile, saveCompiled } from './code-cache.js';

export { saveCompiled };

// Taken now, before a test can replace it.
const { readFileSync } = globalThis.process?.getBuiltinModule?.('node:fs') ?? ({} as never);

/** This file's own address is a path in CommonJS, and a URL in an ES module. */
const ownFile = import.meta.url.startsWith('file:')
  ? globalThis.process?.getBuiltinModule?.('node:url').fileURLToPath(import.meta.url)
  : import.meta.url;

// What has been loaded, by file and by the name of a built file. Not a `Map`, on whose methods a test may spy.
const modules = { __proto__: null } as unknown as Record<string, { exports: unknown }>;
const built = { __proto__: null } as unknown as Record<string, unknown>;

const WRAPPER = '(function (module, exports, require, __filename) { ';

export const readFile = (file: string): string => readFileSync(file, 'utf8');

/** Our own files are built with the wrapper. */
const wrapped = (text: string) => (text.startsWith(WRAPPER) ? text : `${WRAPPER}${text}\n})`);

function load(file: string): unknown {
  const known = modules[file];
  if (known) return known.exports;
  const module = { exports: {} };
  const require = (name: string) =>
    name === 'failsite:loader'
      ? { loadBuilt, readFile, saveCompiled }
      : (process.getBuiltinModule(name) ??
        load(process.getBuiltinModule('node:module').createRequire(file).resolve(name)));
  const source = () => wrapped(readFile(file));
  const run = compile(file, source, ownFile).runInThisContext() as (...args: unknown[]) => void;
  modules[file] = module;
  try {
    run(module, module.exports, require, file);
  } catch (fault) {
    Reflect.deleteProperty(modules, file);
    throw fault;
  }
  return module.exports;
}

/** The exports of `dist/cjs/<name>.js`. It runs once, in Node's main context, as do the packages that it requires. */
export const loadBuilt = (name: string): unknown =>
  (built[name] ??= load(ownFile.replace(/\w+([\\/])[^\\/]+$/, (_, slash: string) => `cjs${slash}${name}.js`)));
