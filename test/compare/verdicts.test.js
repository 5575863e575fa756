// The runner's verdict is the truth. PROPERTY_SEED and PROPERTY_RUNS try other pairs.
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { RUNNERS, runTests } from '../support/runners.js';

const [{ text }] = buildSync({
  entryPoints: ['test/compare/verdicts.js'],
  bundle: true,
  write: false,
  platform: 'node',
  keepNames: true,
  logLevel: 'error',
  banner: { js: `if (typeof jest !== 'undefined') globalThis.jest = jest;` },
}).outputFiles;

test.each(RUNNERS)(
  'under %s, the differences of random pairs are just those that the matcher minds',
  async (runner) => {
    const { PROPERTY_SEED, PROPERTY_RUNS } = process.env;
    const { output, status } = await runTests(
      runner,
      { 'a.test.cjs': text },
      { stock: true, config: 'testTimeout: 100_000', env: { PROPERTY_SEED, PROPERTY_RUNS } },
    );
    expect(status, output).toBe(0);
    expect(output).toMatch(/Tests:? +10 passed/);
  },
);
