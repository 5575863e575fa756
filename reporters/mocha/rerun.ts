import type { TestRef } from '../../src/failure/failure.js';
import type { Rerun, Selection, Target } from '../../src/report/index.js';

// What loads the tests or changes their outcome.
const FLAGS = {
  alone: 'allow-uncaught async-only,A check-leaks delay exit forbid-only forbid-pending',
  value: 'config extension file global package require,r retries timeout,t ui,u',
};

/** `suites` has the titles of those whose hook failed. Mocha adds the `spec` of a config to the files that it is given. */
export function rerunCommand({ tests }: Target, rerun: Rerun, suites: WeakSet<string[]>): string | undefined {
  function nameOf({ titles }: TestRef) {
    const isPrefix = titles.length === 0 || suites.has(titles);
    return { text: titles.map((title) => (isPrefix ? `${title} ` : title)).join(isPrefix ? '' : ' '), isPrefix };
  }
  const wordsOf = ({ files, pattern }: Selection) => [
    ...files.map((file) => rerun.path(file)),
    ...(pattern ? ['-g', pattern] : []),
    ...rerun.flags(FLAGS, { value: 'reporter,R' }),
  ];
  // A folder would run every script in it, so the files are always named.
  return rerun.command('mocha', 'mocha', rerun.select({ tests }, nameOf).map(wordsOf));
}
