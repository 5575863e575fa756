import type { TestRef } from '../../src/failure/failure.js';
import { carriedFlags, fileArgument, namePattern, shellCommand } from '../../src/report/command.js';

// Jest reads a bare path as a regular expression, in which these characters match themselves.
const PLAIN_PATH = /^[\w./-]+$/;

const isEsmMode = () =>
  [...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((flags) => flags.includes('--experimental-vm-modules'));

/** The command that runs the first of `tests` again. */
export function rerunCommand([test]: TestRef[]): string | undefined {
  if (!test?.file) return undefined;
  const file = fileArgument(test.file);
  const carried = carriedFlags(process.argv, [['--config', '-c'], ['--rootDir']]);
  return shellCommand([
    ...(isEsmMode() ? ['npx', '--node-options=--experimental-vm-modules'] : ['npx']),
    'jest',
    ...carried,
    ...(PLAIN_PATH.test(file) ? [file] : ['--runTestsByPath', file]),
    ...(test.titles.length > 0 ? ['-t', namePattern(test.titles.join(' '))] : []),
    ...(test.project ? [`--selectProjects=${test.project}`] : []),
  ]);
}
