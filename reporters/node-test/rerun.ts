import { isOlder } from '../../src/base/installed.js';
import type { TestRef } from '../../src/failure/failure.js';
import type { Rerun, Selection, Target } from '../../src/report/index.js';
import type { Results } from './results.js';

// What loads the tests or changes their outcome.
const FLAGS = {
  alone: `enable-source-maps experimental-strip-types experimental-test-module-mocks experimental-test-snapshots
    experimental-transform-types experimental-vm-modules expose-gc expose-internals strip-types test-force-exit test-only`,
  value: `conditions,C env-file env-file-if-exists experimental-loader experimental-test-isolation import loader require,r
    test-global-setup test-isolation test-timeout`,
};

const MATCHES_FULL_NAMES = !isOlder(process.versions.node, '22.0');

export function rerunCommand({ tests }: Target, rerun: Rerun, { paths }: Results): string | undefined {
  /** A subtest is declared only as its parent runs, so the pattern is that of the outermost test. It picks all within that. */
  function nameOf({ titles }: TestRef) {
    const outermost = paths.get(titles)?.findIndex(({ isSuite }) => !isSuite) ?? -1;
    return { text: titles.slice(0, outermost + 1 || undefined).join(' '), isPrefix: titles.length === 0 };
  }
  const wordsOf = ({ files, pattern }: Selection) => [
    '--test',
    ...rerun.flags(FLAGS, { value: 'test-reporter' }, process.execArgv),
    ...(pattern && MATCHES_FULL_NAMES ? [`--test-name-pattern=${pattern}`] : []),
    // Node takes each for a glob.
    ...files.map((file) => rerun.path(file).replace(/[[*?{]/g, '[$&]')),
  ];
  // It takes no folder.
  return rerun.command('node', 'node', rerun.select({ tests }, nameOf).map(wordsOf));
}
