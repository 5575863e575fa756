import type { Frame } from './frame.js';
import { isAbsolute } from './paths.js';

const MODULES = '/node_modules/';
const RUNNER_PACKAGE =
  /^(?:@(?:jest|vitest|cucumber)\/.*|jest|expect|vitest|vite|vite-node|tinypool|tinyspy|mocha|jest-(?:circus|cli|config|each|environment-\w+|jasmine2|matcher-utils|message-util|mock|resolve|runner|runtime|snapshot|util|worker))$/;
// Vite serves a pre-bundled dependency as node_modules/.vite/…/deps/@scope_name.js.
const VITE_BUNDLE = /^\.vite\/.*\/([^/]+)\.js$/;
const ENGINE_PLACE = /^(?:node:|internal\/|wasm:|<anonymous>|\[eval|\[stdin|evalmachine\.)/;

/** The innermost installed package on `path`, which is right for the npm, pnpm and Yarn layouts alike. */
export function packageOf(path: string): string | undefined {
  const rooted = `/${path}`;
  const at = rooted.lastIndexOf(MODULES);
  if (at < 0) return undefined;
  const inside = rooted.slice(at + MODULES.length);
  const name = VITE_BUNDLE.exec(inside)?.[1]?.replace('_', '/') ?? inside;
  return name.split('/', name.startsWith('@') ? 2 : 1).join('/');
}

/** Whose code `file` is, by its path alone. A project that itself lies in a node_modules folder is still the user's. */
export function classifyPath(file: string, root: string): Pick<Frame, 'kind' | 'package'> {
  if (ENGINE_PLACE.test(file) || !(isAbsolute(file) || /[./]/.test(file))) return { kind: 'node' };
  // Vitest's browser mode serves its own client from these paths.
  if (/^\/__vitest(?:_\w+)?__\//.test(file)) return { kind: 'runner', package: 'vitest' };
  // Vite's plugins give a module that has no file, such as a compiler's helper, an id that starts with a NUL.
  if (file.includes('\0')) return { kind: 'dependency' };
  const name = packageOf(file.startsWith(`${root}/`) ? file.slice(root.length) : file);
  if (name === undefined) return { kind: 'user' };
  if (name === 'failsite') return { kind: 'failsite', package: name };
  return { kind: RUNNER_PACKAGE.test(name) ? 'runner' : 'dependency', package: name };
}
