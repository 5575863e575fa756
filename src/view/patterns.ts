import picomatch from 'picomatch';
import type { Pattern } from '../options/options.js';
import type { Frame } from '../stack/frame.js';
import { normalizePath, relativePath } from '../stack/paths.js';

export type FrameTest = (frame: Frame) => boolean;

/** The name of the package that holds a frame: an installed one, or one of the workspace. */
type PackageName = (frame: Frame) => string | undefined;

function compile(pattern: Pattern, root: string, packageName: PackageName): FrameTest {
  if (typeof pattern !== 'string') {
    // `search` ignores the `lastIndex` that a global expression would carry from frame to frame.
    return ({ file }) => file.search(pattern) >= 0 || relativePath(root, file).search(pattern) >= 0;
  }
  const glob = normalizePath(pattern).replace(/^(?:\.|<rootDir>)\/|\/$/g, '');
  const isMatch = picomatch([glob, `${glob}/**`], { dot: true, windows: false });
  const matches = (path: string | undefined) => !!path && (isMatch(path) || `${path}/`.startsWith(`${glob}/`));
  return (frame) => {
    const relative = relativePath(root, frame.file);
    const base = glob.includes('.') ? relative.slice(relative.lastIndexOf('/') + 1) : undefined;
    return matches(relative) || matches(frame.file) || matches(base) || matches(packageName(frame));
  };
}

/** A test for the frames that a `hide` or `keep` option names. */
export function compilePatterns(
  patterns: Pattern | readonly Pattern[] | undefined,
  root: string,
  packageName: PackageName = (frame) => frame.package,
): FrameTest {
  const tests = [patterns ?? []].flat().map((pattern) => compile(pattern, root, packageName));
  return (frame) => tests.some((test) => test(frame));
}
