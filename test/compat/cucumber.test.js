import { checkSetUp } from './checks.js';
import { featureSuite } from './shop.js';
import { CUCUMBER } from './versions.js';

for (const [cucumber, node, dialect, type] of [
  [12, 20, 'cjs', 'commonjs'],
  [13, 24, 'esm', 'module'],
]) {
  checkSetUp(`Cucumber ${cucumber}, in a package of the type ${type}`, {
    ...featureSuite(dialect),
    runner: 'cucumber',
    node,
    type,
    packages: { '@cucumber/cucumber': CUCUMBER[cucumber] },
    command: 'npx cucumber-js --format failsite/cucumber',
  });
}
