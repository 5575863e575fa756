import { beforeAll, describe, expect, test } from 'vitest';
import { BABEL, BABEL_FILES, tsJest } from '../../support/compilers.js';
import { reportOf, runTests } from '../../support/runners.js';
import { CASES, filesOf, valuesIn } from './cases.js';

describe.each([
  ['jest', 'swc', 'js', ''],
  ['jest', 'ts-jest', 'ts', tsJest({ target: 'es2016', isolatedModules: true, downlevelIteration: true })],
  ['jest', 'Babel', 'js', BABEL, BABEL_FILES],
  ['vitest', 'forks', 'ts', ''],
  ['vitest', 'threads', 'js', "pool: 'threads'"],
  ['vitest', 'vmThreads', 'ts', "pool: 'vmThreads'"],
])('under %s with %s', (runner, _, extension, config, more) => {
  const titles = Object.keys(CASES);
  let output;
  beforeAll(async () => {
    const files = { ...filesOf(titles, extension), ...more };
    ({ output } = await runTests(runner, files, { config, env: { SHOP_TOKEN: 'made-up-5' } }));
  }, 120_000);

  test.each(titles)('%s', (title) => {
    const report = reportOf(output, `› ${title}`);
    expect(valuesIn(report), report).toEqual(CASES[title][1]);
  });
});
