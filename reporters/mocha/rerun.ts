import type { TestRef } from '../../src/failure/failure.js';
import type { Rerun, Selection, Target } from '../../src/report/index.js';
import type { MochaOptions } from './worker/mocha-api.js';

// What loads the tests or changes their outcome.
const FLAGS = {
  alone: 'allow-uncaught async-only,A check-leaks delay exit forbid-only forbid-pending',
  value: 'config extension file global package require,r retries timeout,t ui,u',
};
// What chose the tests of this run.
const CHOOSING_FLAGS = { alone: 'invert,i parallel,p recursive sort,S', value: 'exclude fgrep,f grep,g ignore' };

/** Those of the run's files, folders and globs that the command line gave. Mocha adds a config's own to any command. */
export const specsGiven = ({ spec = [] }: MochaOptions): string[] =>
  spec.filter((each) => process.argv.includes(each) || process.argv.includes(`--spec=${each}`));

/** `suites` has the titles of those whose hook failed. */
export function rerunCommand(
  { tests }: Target,
  rerun: Rerun,
  suites: WeakSet<string[]>,
  options: MochaOptions,
): string | undefined {
  const flags = rerun.flags(FLAGS, { value: 'reporter,R' });
  // A root hook is of no file, and any file may have added it or made it fail. So the whole run is repeated.
  if (tests.some(({ file }) => !file))
    return rerun.command('mocha', 'mocha', [[...specsGiven(options), ...rerun.flags(CHOOSING_FLAGS, {}), ...flags]]);

  function nameOf({ titles }: TestRef) {
    const isPrefix = titles.length === 0 || suites.has(titles);
    return { text: titles.map((title) => (isPrefix ? `${title} ` : title)).join(isPrefix ? '' : ' '), isPrefix };
  }
  const wordsOf = ({ files, pattern }: Selection) => [
    ...files.map((file) => rerun.path(file)),
    ...(pattern ? ['-g', pattern] : []),
    ...flags,
  ];
  // A folder would run every script in it, so the files are always named.
  return rerun.command('mocha', 'mocha', rerun.select({ tests }, nameOf).map(wordsOf));
}
