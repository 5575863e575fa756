import { beforeAll, describe, expect, test } from 'vitest';
import { reportOf, runTests } from '../../support/runners.js';
import { CASES, filesOf, valuesIn } from './cases.js';

const tsJest = (target) =>
  `transform: { '\\\\.ts$': ['ts-jest', { diagnostics: false, tsconfig: { target: '${target}', isolatedModules: true, downlevelIteration: true } }] }`;
const BABEL = { 'babel.config.json': '{ "plugins": ["@babel/plugin-transform-modules-commonjs"] }' };

describe.each([
  ['jest', 'swc', 'js', ''],
  ['jest', 'ts-jest', 'ts', tsJest('es2016')],
  ['jest', 'Babel', 'js', "transform: { '\\\\.js$': 'babel-jest' }", BABEL],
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
