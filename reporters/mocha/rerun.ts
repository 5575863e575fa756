import type { TestRef } from '../../src/failure/failure.js';
import type { Rerun, Selection, Target } from '../../src/report/index.js';
import type { Results } from './results.js';
import type { MochaOptions } from './worker/mocha-api.js';

// What loads the tests or changes their outcome.
const FLAGS = {
  alone:
    'allow-uncaught async-only,A check-leaks delay exit fail-hook-affected-tests forbid-only forbid-pending parallel,p',
  value: 'config extension file global package require,r retries timeout,t ui,u',
};
// What chose the files of this run, and the tests in them.
const FOR_FILES = { alone: 'recursive sort,S', value: 'exclude ignore' };
const FOR_NAMES = { alone: 'invert,i', value: 'fgrep,f grep,g' };

/** Those of the run's files, folders and globs that the command line gave. Mocha adds a config's own to any command. */
export const specsGiven = ({ spec = [] }: MochaOptions): string[] =>
  spec.filter((each) => process.argv.includes(each) || process.argv.includes(`--spec=${each}`));

export function rerunCommand(
  { tests }: Target,
  rerun: Rerun,
  { suites, hasSharedHook }: Results,
  options: MochaOptions,
): string | undefined {
  function nameOf({ titles }: TestRef) {
    const isPrefix = titles.length === 0 || suites.has(titles);
    return { text: titles.map((title) => (isPrefix ? `${title} ` : title)).join(isPrefix ? '' : ' '), isPrefix };
  }
  // A root hook is of no file, and any test may have made it fail. So the whole run is repeated.
  const isWhole = tests.some(({ file }) => !file);
  const loadsAll = isWhole || hasSharedHook;
  const wordsOf = ({ files, pattern }: Selection) => [
    // A folder would run every script in it, so the files are named.
    ...(loadsAll ? [...specsGiven(options), ...rerun.flags(FOR_FILES, {})] : files.map((file) => rerun.path(file))),
    ...(pattern ? ['-g', pattern] : loadsAll ? rerun.flags(FOR_NAMES, {}) : []),
    ...rerun.flags(FLAGS, { value: 'reporter,R' }),
  ];
  const selections = isWhole ? [{ files: [], projects: [] }] : rerun.select({ tests }, nameOf);
  return rerun.command('mocha', 'mocha', selections.map(wordsOf));
}
