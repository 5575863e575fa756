import type { TestResult } from '@jest/reporters';
import { attempt } from '../../src/base/safely.js';
import type { TestRef } from '../../src/failure/failure.js';
import type { Rerun, Selection, Target } from '../../src/report/index.js';

// What finds the tests, loads them or changes their outcome.
const FLAGS = {
  alone: `automock ci clearMocks detectLeaks errorOnDeprecated injectGlobals randomize resetMocks resetModules
    restoreMocks waitForUnhandledRejections`,
  value: `config,c env fakeTimers globals globalSetup globalTeardown haste moduleNameMapper preset resolver rootDir runner
    seed testEnvironment testEnvironmentOptions testRunner testTimeout transform`,
  list: `moduleDirectories moduleFileExtensions modulePathIgnorePatterns modulePaths projects roots setupFiles
    setupFilesAfterEnv snapshotSerializers testMatch testPathIgnorePatterns testRegex transformIgnorePatterns
    unmockedModulePathPatterns`,
};

export const namesOf = ({ testResults }: TestResult): string[] =>
  testResults.map(({ ancestorTitles, title }) => [...ancestorTitles, title].join(' '));

/** Jest ignores case in the pattern. Where that picks another test, it is turned off, which Node can do from 23 on. */
function exactPattern({ files, projects, pattern }: Selection, { known }: Rerun): string | undefined {
  if (!pattern) return undefined;
  const [loose, strict, cased] = [new RegExp(pattern, 'i'), new RegExp(pattern), `(?-i:${pattern})`];
  const names = files.flatMap((file) => known.namesIn(file, projects[0]) ?? []);
  return names.some((name) => loose.test(name) && !strict.test(name)) && attempt(() => new RegExp(cased))
    ? cased
    : pattern;
}

/** A bare path would be a regular expression, which other files may match. */
function picksOf({ folder }: Target, selection: Selection, rerun: Rerun): string[] {
  if (folder !== undefined) return folder ? [rerun.folderPattern(folder)] : [];
  const pattern = exactPattern(selection, rerun);
  return ['--runTestsByPath', ...selection.files.map((file) => rerun.path(file)), ...(pattern ? ['-t', pattern] : [])];
}

/** The command that runs a target. */
export function rerunCommand(target: Target, rerun: Rerun): string | undefined {
  const nameOf = ({ titles }: TestRef) => ({ text: titles.join(' '), isPrefix: titles.length === 0 });
  const wordsOf = (selection: Selection) => [
    ...picksOf(target, selection, rerun),
    ...selection.projects.map((name) => `--selectProjects=${name}`),
    ...rerun.flags(FLAGS, { list: 'reporters' }),
  ];
  return rerun.command('jest', 'jest', rerun.select(target, nameOf).map(wordsOf));
}
