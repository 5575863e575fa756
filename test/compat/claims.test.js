import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CUCUMBER, JEST, MOCHA, NODE, PLAYWRIGHT, VITEST } from './versions.js';

test('the package has no peer range that an install could trip over', () => {
  expect(JSON.parse(fs.readFileSync('package.json', 'utf8'))).not.toHaveProperty('peerDependencies');
});

test.each(
  Object.entries({ Node: NODE, Jest: JEST, Vitest: VITEST, Cucumber: CUCUMBER, Mocha: MOCHA, Playwright: PLAYWRIGHT }),
)('docs/versions.md lists the tested versions of %s', (name, tested) => {
  const row = new RegExp(`^\\| ${name} +\\| (.*?) +\\|`, 'm').exec(fs.readFileSync('docs/versions.md', 'utf8'));
  expect(row[1]).toBe(Object.values(tested).sort().join(', '));
});
