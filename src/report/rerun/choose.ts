// Which commands end a run: as exact as there is room for.
import type { TestRef } from '../../failure/failure.js';
import { folderOf } from '../../stack/paths.js';
import { distinct } from './command.js';

/**
 * What a command is to run: these tests, or else all in `folder`. One with no titles is a whole file. One with no file,
 * such as Mocha's root hook, is left to the adapter.
 */
export interface Target {
  tests: TestRef[];
  /** Empty for every test of the project. */
  folder?: string;
}

const MOST_COMMANDS = 3;
// More than these never fit, so their command is not made.
const MOST_TESTS = 100;
const MOST_FILES = 50;

/** The deepest folder within `cwd` that holds all `files`; empty if there is none. */
function commonFolder(files: string[], cwd: string): string {
  let folder = folderOf(files[0] ?? '');
  while (folder.includes('/') && !files.every((file) => file.startsWith(`${folder}/`))) folder = folderOf(folder);
  return folder.startsWith(`${cwd}/`) ? folder : '';
}

/** Lists of targets that each cover `faults`, from the most exact to the shortest. */
function* choices(faults: TestRef[][], cwd: string): Generator<Target[]> {
  const tests = faults.flat();
  if (tests.length <= MOST_TESTS) {
    if (faults.length <= MOST_COMMANDS) yield faults.map((each) => ({ tests: each }));
    yield [{ tests }];
  }
  const whole = new Map<string, TestRef>();
  for (const { file, project } of tests) whole.set(`${project}\0${file}`, { file, project, titles: [] });
  const files = [...whole.values()];
  if (files.length <= MOST_FILES) yield [{ tests: files }];
  const paths = distinct(files.map(({ file }) => file));
  if (paths.length > 1) yield [{ tests: files, folder: commonFolder(paths, cwd) }];
}

/** The most exact commands for the tests of `faults` that `fit`, or else the shortest. */
export function chooseCommands(
  faults: TestRef[][],
  cwd: string,
  commandFor: (target: Target) => string | undefined,
  fit: (commands: string[]) => boolean,
): string[] {
  let commands: string[] = [];
  for (const targets of choices(faults, cwd)) {
    commands = distinct(targets.map(commandFor));
    if (fit(commands)) break;
  }
  return commands;
}
