import type { TestRef } from '../../src/failure/failure.js';
import { carriedFlags, fileArgument, namePattern, shellCommand } from '../../src/report/command.js';

/** The command that runs a test or a suite again. */
export function rerunCommand(test: TestRef | undefined, isSuite: boolean, version: string): string | undefined {
  if (!test?.file) return undefined;
  const carried = carriedFlags(process.argv, [
    ['--config', '-c'],
    ['--root', '-r'],
  ]);
  // What `-t` is matched against changed in Vitest 5.
  const separator = parseInt(version) >= 5 ? ' > ' : ' ';
  const name = test.titles.join(separator) + (isSuite ? separator : '');
  return shellCommand([
    'npx',
    'vitest',
    'run',
    fileArgument(test.file),
    ...carried,
    ...(test.titles.length > 0 ? ['-t', namePattern(name, isSuite)] : []),
    ...(test.project ? [`--project=${test.project}`] : []),
  ]);
}
