import fs from 'node:fs';
import picomatch from 'picomatch';
import { attempt } from '../base/safely.js';
import { normalizePath, relativePath, resolvePath } from '../stack/paths.js';

/** Links to folders are not followed, so the walk ends. */
function* filesUnder(folder: string): Generator<string> {
  for (const entry of attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
    const path = `${folder}/${entry.name}`;
    if (!entry.isDirectory()) yield path;
    else if (entry.name !== 'node_modules' && !entry.name.startsWith('.')) yield* filesUnder(path);
  }
}

/** A glob as the folder to search, whose name may hold anything, and a test for the paths in it. */
function compile(written: string, root: string) {
  const path = normalizePath(written).replace(/^<rootDir>\//, '');
  const { base, glob } = picomatch.scan(path.startsWith(`${root}/`) ? relativePath(root, path) : path);
  const start = resolvePath(root, base).replace(/\/$/, '');
  const isMatch = picomatch(glob || '**/*.feature', { dot: true, windows: false });
  return {
    files: () => [start, ...filesUnder(start)],
    matches: (file: string) =>
      file === start ? !glob : file.startsWith(`${start}/`) && isMatch(file.slice(start.length + 1)),
  };
}

/** The paths that `globs` name. One may also be a file or a folder, or start with `!` to leave files out. */
export function findFeatures(root: string, globs: string | readonly string[] = []): string[] {
  const all = [globs].flat();
  const wanted = all.filter((glob) => !glob.startsWith('!'));
  const unwanted = all.filter((glob) => glob.startsWith('!')).map((glob) => compile(glob.slice(1), root));
  return (wanted.length > 0 ? wanted : ['**/*.feature'])
    .map((glob) => compile(glob, root))
    .flatMap(({ files, matches }) => files().filter(matches))
    .filter((file) => !unwanted.some(({ matches }) => matches(file)));
}
