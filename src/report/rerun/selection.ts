// Picks tests on a command line, which takes a list of files, a list of projects and one pattern for the names.
import type { TestRef } from '../../failure/failure.js';
import { anchored, distinct, namePattern } from './command.js';

const LONGEST_PATTERN = 1_000;
const MOST_COMMANDS = 5;

const keyOf = (file = '', project = '') => `${project}\0${file.replaceAll('\\', '/')}`;

/** The full names of all the tests in each file that failed. */
export class KnownTests {
  readonly #names = new Map<string, string[]>();

  add(file: string, project: string | undefined, names: string[]): void {
    this.#names.set(keyOf(file, project), names);
  }

  namesIn(file: string, project: string | undefined): string[] | undefined {
    return this.#names.get(keyOf(file, project));
  }
}

export interface Selection {
  files: string[];
  projects: string[];
  /** Missing where the files run whole. */
  pattern?: string;
}

/** A test's full name as the runner matches it, or with `isPrefix` the start of those in a suite or a file. */
export type NameOf = (test: TestRef) => { text: string; isPrefix: boolean };

/** The projects to choose for `tests`; none if one of them has no name to be chosen by. */
export const projectsOf = (tests: TestRef[]): string[] =>
  tests.every(({ project }) => project) ? distinct(tests.map(({ project }) => project)) : [];

/** The whole words that all `texts` start with, such as their suite's name. It leaves each of them something. */
function commonStart(texts: string[]): string {
  let start = texts[0] ?? '';
  while (start && !texts.every((text) => text.length > start.length && text.startsWith(start))) {
    start = start.slice(0, start.slice(0, -1).lastIndexOf(' ') + 1);
  }
  return start;
}

function selectionOf(tests: TestRef[], nameOf: NameOf): Selection {
  const names = tests.map(nameOf);
  const start = commonStart(names.map(({ text }) => text));
  const patterns = distinct(names.map(({ text, isPrefix }) => namePattern(text.slice(start.length), isPrefix)));
  const ends = patterns.join('|');
  const pattern = anchored(namePattern(start, true) + (patterns.length === 1 ? ends : `(${ends})`));
  const isWhole =
    names.some(({ text, isPrefix }) => isPrefix && !text) || (patterns.length > 1 && pattern.length > LONGEST_PATTERN);
  return {
    files: distinct(tests.map(({ file }) => file)),
    projects: projectsOf(tests),
    pattern: isWhole ? undefined : pattern,
  };
}

/** One selection for `tests`, or one for each file where together they would pick a namesake in another. */
export function selectionsFor(tests: TestRef[], nameOf: NameOf, known: KnownTests): Selection[] {
  const byFile = new Map<string, TestRef[]>();
  for (const test of tests) {
    const key = keyOf(test.file, test.project);
    const list = byFile.get(key) ?? [];
    list.push(test);
    byFile.set(key, list);
  }
  const parts = [...byFile.values()].map((list) => selectionOf(list, nameOf));
  const picked = ({ files: [file = ''], projects: [project] }: Selection, pattern = '') => {
    const picks = new RegExp(pattern);
    return known.namesIn(file, project)?.filter((name) => picks.test(name)).length;
  };
  const isAll = (part: Selection) => picked(part) !== undefined && picked(part, part.pattern) === picked(part);
  // Where every test of the files failed, their names add nothing.
  if (tests.length > 1 && parts.every(isAll)) for (const part of parts) part.pattern = undefined;
  if (parts.length <= 1) return parts;
  const all = selectionOf(tests, nameOf);
  if (parts.every(({ pattern }) => !pattern)) all.pattern = undefined;
  const isExact =
    parts.length === all.files.length * Math.max(all.projects.length, 1) &&
    parts.every((part) => picked(part, all.pattern) === picked(part, part.pattern));
  return isExact || parts.length > MOST_COMMANDS ? [all] : parts;
}
