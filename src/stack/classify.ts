import { readManifest } from '../base/manifest.js';
import { remembering } from '../base/remembering.js';
import { readString } from '../base/safely.js';
import type { Frame } from './frame.js';
import { isAbsolute, normalizePath } from './paths.js';

const MODULES = '/node_modules/';
const OUR_BUILD = /\/dist\/(?:esm|cjs)\/[^/]+$/;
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

/** The folder of the innermost installed package on `path`, with a slash after it. */
function packageFolder(path: string): string | undefined {
  const name = packageOf(path);
  return name && `${path.slice(0, path.lastIndexOf(MODULES) + MODULES.length)}${name}/`;
}

/** failsite may be linked or checked out rather than installed. */
const isFailsite = /* @__PURE__ */ remembering(
  (folder) => readString(readManifest(folder), 'name') === 'failsite',
  100,
);

/**
 * Whose code `file` is: the one answer to "is this the user's file?". `home` is any path in the project, which may itself
 * lie in a node_modules folder. Both are as `normalizePath` gives them.
 */
export function classifyPath(file: string, home: string): Pick<Frame, 'kind' | 'package'> {
  if (file.startsWith('node:internal/test_runner/')) return { kind: 'runner' };
  if (ENGINE_PLACE.test(file) || !(isAbsolute(file) || /[./]/.test(file))) return { kind: 'node' };
  // Vitest's browser mode serves its own client from these paths.
  if (/^\/__vitest(?:_\w+)?__\//.test(file)) return { kind: 'runner', package: 'vitest' };
  // Vite's plugins give a module that has no file, such as a compiler's helper, an id that starts with a NUL.
  if (file.includes('\0')) return { kind: 'dependency' };
  const isOurs = OUR_BUILD.test(file) && isFailsite(file.replace(OUR_BUILD, ''));
  const name = isOurs ? 'failsite' : packageFolder(file) === packageFolder(`${home}/`) ? undefined : packageOf(file);
  if (name === undefined) return { kind: 'user' };
  if (name === 'failsite') return { kind: 'failsite', package: name };
  return { kind: RUNNER_PACKAGE.test(name) ? 'runner' : 'dependency', package: name };
}

/** `classifyPath` for paths as an engine gives them. */
export const ownerOf = (file: string, home: string): Pick<Frame, 'kind' | 'package'> =>
  classifyPath(normalizePath(file), normalizePath(home));

export const isUsersFile = (file: string, home: string): boolean => ownerOf(file, home).kind === 'user';
