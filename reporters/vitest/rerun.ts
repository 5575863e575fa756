import type { RunnerTestFile } from 'vitest';
import type { Vitest } from 'vitest/node';
import type { TestRef } from '../../src/failure/failure.js';
import type { Rerun, Selection, Target } from '../../src/report/index.js';
import { relativePath } from '../../src/stack/paths.js';
import { testsIn, titlesOf } from './incidents.js';

// What finds the tests, loads them or changes their outcome.
const FLAGS = {
  value: `browser browser.name browser.provider config,c configLoader dir environment exclude execArgv
    expect.poll.interval expect.poll.timeout hookTimeout mode pool root,r sequence.hooks sequence.seed sequence.setupFiles
    testTimeout typecheck.checker typecheck.tsconfig workspace`,
  alone: 'allowOnly browser.* dom expect.* globals isolate sequence.* typecheck typecheck.*',
};

export interface Scope {
  vitest: Vitest;
  rerun: Rerun;
  /** Every test file, by the name of its project. */
  testFiles: Map<string, string[]>;
  isSuite: (test: TestRef) => boolean;
}

// What `-t` is matched against changed in Vitest 5.
const separatorOf = ({ version }: Vitest) => (parseInt(version) >= 5 ? ' > ' : ' ');

export const namesOf = (file: RunnerTestFile, vitest: Vitest): string[] =>
  testsIn(file).map((test) => titlesOf(test).join(separatorOf(vitest)));

/** Vitest runs every file whose path holds the one that it is given, in any case. These flags leave the others out. */
function exclusions({ files: wanted, projects }: Selection, { vitest, rerun, testFiles }: Scope): string[] {
  const chosen = vitest.projects.filter(({ name }) => projects.length === 0 || projects.includes(name));
  return chosen.flatMap(({ name, config }) => {
    const from = (file: string) => relativePath(config.dir || config.root, file);
    const filters = wanted
      .flatMap((file) => [from(file), relativePath(rerun.project.cwd, file)])
      .map((path) => path.toLowerCase());
    const isPicked = (file: string) => filters.some((filter) => from(file).toLowerCase().includes(filter));
    const others = (testFiles.get(name) ?? []).filter(
      (file) => isPicked(file) && !wanted.includes(rerun.project.resolve(file)),
    );
    return others.map((file) => `--exclude=${from(file).replace(/[\\*?!+@()[\]{}|]/g, '\\$&')}`);
  });
}

/** The command that runs a target. */
export function rerunCommand(target: Target, scope: Scope): string | undefined {
  const { vitest, rerun, isSuite } = scope;
  const nameOf = (test: TestRef) => {
    const isPrefix = test.titles.length === 0 || isSuite(test);
    return { text: [...test.titles, ...(isPrefix ? [''] : [])].join(separatorOf(vitest)), isPrefix };
  };
  const wordsOf = (selection: Selection) => [
    'run',
    ...(target.folder ? [`${rerun.path(target.folder)}/`] : selection.files.map((file) => rerun.path(file))),
    ...(selection.pattern ? ['-t', selection.pattern] : []),
    ...selection.projects.map((name) => `--project=${name}`),
    ...new Set([...exclusions(selection, scope), ...rerun.flags(FLAGS, { value: 'reporter reporters' })]),
  ];
  return rerun.command('vitest', 'vitest', rerun.select(target, nameOf).map(wordsOf));
}
