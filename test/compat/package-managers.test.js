// A rerun command is in the words of the package manager that ran the tests. The commands are run.
import { expect, test } from 'vitest';
import { expectSite } from '../support/marks.js';
import { commandsOf } from '../support/rerun.js';
import { install } from './install.js';
import { CUCUMBER, JEST, VITE, VITEST } from './versions.js';

const SOURCE = `test('hangs', async () => {
  if (process.env.LOADED) await new Promise(() => {}); // hangs
}, 200);
test('passes', () => {});`;
const FILES = {
  'a.test.js': SOURCE,
  'loader.cjs': "process.env.LOADED = 'yes';",
  'jest.config.json': '{ "reporters": ["failsite/jest"] }',
  'vitest.config.mjs': "export default { test: { globals: true, reporters: ['failsite/vitest'] } };",
  'features/a.feature': 'Feature: F\n  Scenario: fails\n    Given it fails\n  Scenario: passes\n    Given it passes\n',
  'features/steps.cjs': `const { Given } = require('@cucumber/cucumber');
    Given('it fails', () => { throw new Error('no'); });
    Given('it passes', () => {});`,
};
const RUNS = [
  ['jest', /^Tests: +1 failed, 1 skipped/m],
  ['vitest', /Tests +1 failed \| 1 skipped/],
  ['cucumber', /^1 scenario \(1 failed\)/m],
];

test.for([
  ['npm', 'npm run', /^npx /],
  ['pnpm', 'pnpm run', /^NODE_OPTIONS=\S+ \S+ pnpm exec /],
  ['yarn-classic', 'yarn run', /^NODE_OPTIONS=\S+ \S+ yarn /],
  ['yarn-pnp', 'yarn run', /^NODE_OPTIONS=\S+ \S+ yarn /],
])('under %s, each runner prints a command that runs that one test', async ([manager, run, start]) => {
  const loaded = 'NODE_OPTIONS="$NODE_OPTIONS --require ./loader.cjs"';
  const project = await install({
    node: 24,
    manager,
    packages: { jest: JEST[30], vitest: VITEST[5], vite: VITE[5], '@cucumber/cucumber': CUCUMBER[13] },
    // Two scripts have the names of their programs, which Yarn would run in their place.
    scripts: {
      jest: manager === 'yarn-pnp' ? `${loaded} run -B jest a.test.js` : `${loaded} jest a.test.js`,
      'run-vitest': `${loaded} vitest run`,
      vitest: 'exit 7',
      'run-cucumber': `${loaded} cucumber-js --require features/steps.cjs --format failsite/cucumber`,
    },
    files: FILES,
  });
  for (const [runner, ranOne] of RUNS) {
    const { output } = await project.shell(`${run} ${runner === 'jest' ? '' : 'run-'}${runner}`);
    if (runner !== 'cucumber') expectSite(output, 'a.test.js', SOURCE, 'hangs');
    const [command] = commandsOf(output);
    expect(command, output).toMatch(start);
    const again = await project.shell(command);
    expect(again.output, command).toMatch(ranOne);
    expect(again.status).toBe(1);
  }
  project.remove();
});
