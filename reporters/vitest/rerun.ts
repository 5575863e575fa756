import type { TestRef } from '../../src/failure/failure.js';
import { carriedFlags, distinct, fileArgument, nameFlag, shellCommand } from '../../src/report/command.js';

/** The command that runs tests or suites again. */
export function rerunCommand(
  tests: TestRef[],
  isSuite: (test: TestRef) => boolean,
  version: string,
): string | undefined {
  const files = distinct(tests.map(({ file }) => file)).map(fileArgument);
  if (files.length === 0) return undefined;
  const carried = carriedFlags(process.argv, [
    ['--config', '-c'],
    ['--root', '-r'],
  ]);
  // What `-t` is matched against changed in Vitest 5.
  const separator = parseInt(version) >= 5 ? ' > ' : ' ';
  const names = tests.map((test) => {
    const isPrefix = test.titles.length === 0 || isSuite(test);
    return { text: [...test.titles, ...(isPrefix ? [''] : [])].join(separator), isPrefix };
  });
  return shellCommand([
    'npx',
    'vitest',
    'run',
    ...files,
    ...carried,
    ...nameFlag(names),
    ...distinct(tests.map(({ project }) => project)).map((project) => `--project=${project}`),
  ]);
}
