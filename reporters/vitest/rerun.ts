import path from 'node:path';
import type { TestRef } from '../../src/failure/failure.js';
import { flagValue, namePattern, pathArgument, shellCommand } from '../../src/report/command.js';

/** The command that runs a test or a suite again. */
export function rerunCommand(test: TestRef | undefined, isSuite: boolean, version: string): string | undefined {
  if (!test?.file) return undefined;
  const carried = [
    ['--config', '-c'],
    ['--root', '-r'],
  ].flatMap((names) => {
    const value = flagValue(process.argv, ...names);
    return value ? `${names[0]}=${value}` : [];
  });
  // What `-t` is matched against changed in Vitest 5.
  const separator = parseInt(version) >= 5 ? ' > ' : ' ';
  const name = test.titles.join(separator) + (isSuite ? separator : '');
  return shellCommand([
    'npx',
    'vitest',
    'run',
    pathArgument(path.relative(process.cwd(), test.file).replaceAll(path.sep, '/')),
    ...carried,
    ...(test.titles.length > 0 ? ['-t', namePattern(name, isSuite)] : []),
    ...(test.project ? [`--project=${test.project}`] : []),
  ]);
}
