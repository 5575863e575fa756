import type { TestCase } from '@playwright/test/reporter';
import type { Rerun, Target } from '../../src/report/index.js';

// What loads the tests or changes their outcome.
const FLAGS = { alone: 'fail-on-flaky-tests forbid-only headed', value: 'browser config,c timeout tsconfig' };

const SPEC = /\.(?:spec|test)\.[cm]?[jt]sx?$/;

/** It keeps an empty text, since a test's title may be one. */
const distinct = (items: string[]) => [...new Set(items)];

/** A path is a regular expression there. Its dots may stay as they are. */
const pathOf = (file: string, rerun: Rerun) => rerun.literal(rerun.path(file)).replaceAll('\\.', '.');

/** Whether `file:line` picks this test alone. A loop declares many at one line. */
const hasOwnLine = (test: TestCase, file: string | undefined) =>
  test.location.file === file &&
  test.parent.allTests().every((other) => other.location.line !== test.location.line || other.title === test.title);

/** `cases` has the test for the titles of each that failed. */
export function rerunCommand(
  { tests: all, folder: given }: Target,
  rerun: Rerun,
  cases: WeakMap<string[], TestCase>,
): string | undefined {
  const tests = all.filter(({ file }) => file);
  const found = tests.map(({ file = '', titles }) => ({ file, test: cases.get(titles) }));
  if (found.length === 0) return undefined;
  // The file of a global set-up has no tests to pick, so its error reruns the whole suite.
  const folder = found.some(({ file, test }) => !test && !SPEC.test(file)) ? '' : given;
  const areNamed = found.every(({ test }) => test) && !found.every(({ file, test }) => test && hasOwnLine(test, file));
  const places = found.map(
    ({ file, test }) => pathOf(file, rerun) + (test?.location.file === file ? `:${test.location.line}` : ''),
  );
  // Playwright matches the pattern against the project, the file, the titles and the tags, with spaces between them.
  const pattern = ` (${distinct(tests.map(({ titles }) => rerun.literal(titles.join(' ')))).join('|')})( @|$)`;
  const words = [
    'test',
    ...(folder === undefined ? distinct(places) : folder ? [`${pathOf(folder, rerun)}/`] : []),
    ...(folder === undefined && areNamed ? ['-g', pattern] : []),
    ...(tests.every(({ project }) => project) ? distinct(tests.map(({ project }) => `--project=${project}`)) : []),
    // The config of `merge-reports` is not that of the tests.
    ...rerun.flags(process.argv.includes('merge-reports') ? {} : FLAGS, { value: 'reporter' }),
  ];
  return rerun.command('playwright', '@playwright/test', [words]);
}
