// Installing failsite harms nothing, whatever is there already, and a runner that it cannot serve reports by itself.
import fs from 'node:fs';
import path from 'node:path';
import { expect, inject, test } from 'vitest';
import { expectSite } from '../support/marks.js';
import { install } from './install.js';
import { NPM_INSTALL } from './shell.js';
import { JEST, UNSERVED, VITE, VITEST } from './versions.js';

const { dependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const HANGS = "test('hangs', async () => {\n  await null;\n  await new Promise(() => {}); // hangs\n}, 200);";
const FAILS = { 'a.test.js': "test('fails', () => { throw new Error('no sale'); });" };

function versionsIn({ root }) {
  const { packages } = JSON.parse(fs.readFileSync(path.join(root, 'package-lock.json'), 'utf8'));
  return Object.fromEntries(Object.entries(packages).map(([folder, { version }]) => [folder, version]));
}

/** Installs `packages`, then failsite, and checks that the second step changed none of the first. */
async function installBeside(packages, files) {
  const exact = Object.entries(packages).map((entry) => entry.join('@'));
  const project = await install({ node: 20, packages: { failsite: undefined }, files });
  // This saves ranges, which leave npm free to upgrade.
  await project.mustRun(`${NPM_INSTALL} --save-dev ${exact.join(' ')}`);
  const before = versionsIn(project);
  await project.mustRun(`${NPM_INSTALL} --save-dev '${inject('tarball')}'`);
  expect(versionsIn(project)).toMatchObject(before);
  return project;
}

test.for([
  ['Jest', { jest: UNSERVED.jest }, FAILS, ['npx jest --reporters=failsite/jest'], /● fails[^]*Tests: +1 failed/],
  [
    'Vitest',
    { vitest: UNSERVED.vitest },
    {
      ...FAILS,
      'plugin.mjs': "import { failsite } from 'failsite/vitest';\nexport default { plugins: [failsite()] };",
    },
    ['npx vitest run --globals --reporter=failsite/vitest', 'npx vitest run --globals --config plugin.mjs'],
    /Failed Tests 1[^]*Tests +1 failed|Tests +1 failed[^]*Failed Tests 1/,
  ],
  [
    'Cucumber',
    { '@cucumber/cucumber': UNSERVED.cucumber },
    {
      'features/a.feature': 'Feature: F\n  Scenario: S\n    Given it fails\n',
      'features/steps.js': "require('@cucumber/cucumber').Given('it fails', () => { throw new Error('no sale'); });",
    },
    ['npx cucumber-js --format failsite/cucumber'],
    /Failures:\n\n1\) Scenario: S[^]*1 scenario \(1 failed\)/,
  ],
])(
  'beside an old %s, it installs, says so in a line, and lets the stock report print',
  async ([name, packages, files, commands, stock]) => {
    const project = await installBeside(packages, files);
    for (const command of commands) {
      const { output, status } = await project.shell(command);
      expect(output.match(/^failsite: .*/gm), output).toEqual([expect.stringMatching(`needs ${name} \\d`)]);
      expect(output).toMatch(stock);
      expect([status, output]).toEqual([1, expect.stringContaining('no sale')]);
    }
    project.remove();
  },
);

test('beside Vitest 4.0 and the oldest versions of its own dependencies, it upgrades none and works', async () => {
  const oldest = Object.fromEntries(Object.entries(dependencies).map(([name, range]) => [name, range.slice(1)]));
  const files = {
    'a.test.js': HANGS,
    'b.test.js': "import { crash } from './dist/crash.js';\ntest('mapped', () => { crash(); });",
    'crash.ts': 'type Nothing = null;\nexport const crash = () => null.x;',
    'dist/crash.js': 'export const crash = () => null.x;\n//# sourceMappingURL=crash.js.map',
    'dist/crash.js.map': JSON.stringify({ version: 3, sources: ['../crash.ts'], names: [], mappings: 'AACA' }),
    'vitest.config.mjs':
      "export default { test: { globals: true, reporters: [['failsite/vitest', { hide: '*.x' }]] } };",
  };
  const project = await installBeside({ ...oldest, vitest: VITEST['4.0'] }, files);
  const { output } = await project.shell('npx vitest run');
  expectSite(output, 'a.test.js', HANGS, 'hangs');
  expect(output).toContain('at crash (crash.ts:2:1)');
  expect(output).not.toMatch(/^failsite: /m);
  project.remove();
});

test('in a workspace, each package is served by its own runner, wherever failsite lies', async () => {
  const workspace = (name, devDependencies) => ({
    [`packages/${name}/package.json`]: JSON.stringify({ name, devDependencies }),
    [`packages/${name}/passes.test.js`]: "test('passes', () => {});",
    [`packages/${name}/a.test.js`]: HANGS,
  });
  const project = await install({
    node: 24,
    workspaces: ['packages/*'],
    packages: { vitest: VITEST[5], vite: VITE[5], jest: JEST[30] },
    files: { ...workspace('three', { vitest: VITEST[3], vite: VITE[3] }), ...workspace('older', { jest: JEST[29] }) },
  });
  expect(fs.existsSync(path.join(project.root, 'packages/three/node_modules/vitest'))).toBe(true);
  for (const command of [
    'cd packages/three && npx vitest run --globals --reporter=failsite/vitest',
    'cd packages/three && npx vitest run --globals --reporter=failsite/vitest --pool=vmThreads',
    'cd packages/older && npx jest --reporters=failsite/jest --testPathPattern',
  ]) {
    const passing = await project.shell(`${command} passes.test`);
    expect(passing.status, passing.output).toBe(0);
    expectSite((await project.shell(`${command} a.test`)).output, 'a.test.js', HANGS, 'hangs');
  }
  project.remove();
});

test("with Vitest 3's workspace file, the plugin and the reporter both work", async () => {
  const files = {
    'vitest.workspace.mjs': "export default [{ test: { name: 'one', globals: true } }];",
    'plugin.mjs': "import { failsite } from 'failsite/vitest';\nexport default { plugins: [failsite()] };",
    'a.test.js': HANGS,
  };
  const project = await install({ node: 20, packages: { vitest: VITEST[3], vite: VITE[3] }, files });
  for (const flag of ['--config plugin.mjs', '--reporter=failsite/vitest']) {
    expectSite((await project.shell(`npx vitest run ${flag}`)).output, 'a.test.js', HANGS, 'hangs');
  }
  project.remove();
});
