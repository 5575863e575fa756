import type { TestRef } from '../../src/failure/failure.js';
import { carriedFlags, distinct, fileArgument, nameFlag, shellCommand } from '../../src/report/command.js';

// Jest reads a bare path as a regular expression, in which these characters match themselves.
const PLAIN_PATH = /^[\w./-]+$/;

const isEsmMode = () =>
  [...process.execArgv, process.env.NODE_OPTIONS ?? ''].some((flags) => flags.includes('--experimental-vm-modules'));

/** The command that runs `tests` again. */
export function rerunCommand(tests: TestRef[]): string | undefined {
  const files = distinct(tests.map(({ file }) => file)).map(fileArgument);
  if (files.length === 0) return undefined;
  const carried = carriedFlags(process.argv, [['--config', '-c'], ['--rootDir']]);
  return shellCommand([
    ...(isEsmMode() ? ['npx', '--node-options=--experimental-vm-modules'] : ['npx']),
    'jest',
    ...carried,
    ...(files.every((file) => PLAIN_PATH.test(file)) ? files : ['--runTestsByPath', ...files]),
    ...nameFlag(tests.map(({ titles }) => ({ text: titles.join(' '), isPrefix: titles.length === 0 }))),
    ...distinct(tests.map(({ project }) => project)).map((project) => `--selectProjects=${project}`),
  ]);
}
