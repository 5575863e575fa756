// Runs the configs and commands of the README and docs/, and looks for their output samples in real output.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runShop } from '../../examples/run-shop.js';
import { projectFor } from '../support/other-runners.js';
import { createProject, execute } from '../support/project.js';
import { cucumberProject } from '../support/run-cucumber.js';
import { configFor, reportOf, runTests } from '../support/runners.js';
import { COMPARISONS, LOGGED_CRASH } from './projects.js';
import { blocksOf, PAGES, setUps } from './pages.js';

const GUIDES = ['docs/helpers.md', 'docs/matchers.md'];
const KINDS = {
  // guides.test.js runs these, and test/types compiles them.
  guide: ({ page, language }) => GUIDES.includes(page) && ['js', 'ts', 'text'].includes(language),
  // test/compat/guides.test.js installs the loaders that these need.
  loader: ({ code }) => /^\/\/ cucumber\.mjs: ts/.test(code),
  config: ({ file }) => file,
  // vscode-jest.test.js runs these.
  editor: ({ page, language }) => page === 'docs/editors.md' && ['js', 'jsonc'].includes(language),
  helper: ({ code }) => code.includes('export const expectValidUser'),
  // That of the README's table.
  repeat: ({ code }) => setUps().some(({ command }) => command === code.trim()),
  command: ({ language }) => language === 'sh',
  output: ({ language }) => language === 'text',
  log: ({ language }) => language === 'log',
  json: ({ language }) => language === 'json',
  picture: ({ page, language }) => page === 'docs/architecture.md' && language === 'plain',
};
const blocks = PAGES.flatMap(blocksOf);
const ofKind = (kind) => blocks.filter((block) => Object.keys(KINDS).find((name) => KINDS[name](block)) === kind);

const FAILING = "test('checks out', () => {\n  expect('token=abc').toBe('');\n});";
const SUMMARISED = {
  'cart.test.js': `test('logs', () => console.error(new Error('retrying')));
    test.each([1, 1, 2])('is free', (cents) => expect(cents).toBe(0));`,
  'tax.test.js': "throw new Error('cannot load');",
};
const [{ code: LOG }] = ofKind('log');

function basket(files) {
  const project = cucumberProject(files, { from: 'examples/cucumber' });
  fs.rmSync(path.join(project.root, 'cucumber.js'));
  return project;
}

test('every block is of a kind that a test checks', () => {
  expect(ofKind(undefined)).toEqual([]);
});

/** A project with one failing test for `runner`, in which `shell` runs a command. */
function failingUnder(runner, files) {
  const head = { 'node-test': "require('node:test')", playwright: "require('@playwright/test').test" }[runner];
  const test = head ? `const test = ${head};` : 'const test = it;';
  const body = "test('checks out', () => {\n  require('node:assert').fail('token=abc');\n});";
  if (runner !== 'cucumber') return projectFor(runner, { ...files, 'test/a.test.js': test + body });
  const project = basket(files);
  return { ...project, shell: (command) => execute('sh', ['-c', command], { cwd: project.root }) };
}

const REPORTED = /^FAIL (?:test\/a\.test\.js(?: ›|:2:\d+) checks out|features\/basket\.feature › )/m;
const STARTS = {
  'jest.config.cjs': ['jest', 'npx jest'],
  'vitest.config.mjs': ['vitest', 'npx vitest run --globals'],
  'cucumber.mjs': ['cucumber', 'npx cucumber-js'],
  '.mocharc.cjs': ['mocha', 'npx mocha'],
  'mocha-reporter.cjs': ['mocha', 'npx mocha --reporter ./mocha-reporter.cjs'],
  'node-reporter.mjs': ['node-test', 'node --test --test-reporter ./node-reporter.mjs'],
  'playwright.config.mjs': ['playwright', 'npx playwright test'],
};

const configs = [...setUps().filter(({ file }) => file), ...ofKind('config')];
test.each(configs)('the $file of $page reports a failure (%#)', async ({ file, code }) => {
  const [runner, command] = STARTS[file];
  const project = failingUnder(runner, { [file]: code });
  const { output, status } = await project.shell(command);
  expect([status, output]).toEqual([1, expect.stringMatching(REPORTED)]);
  expect(output).not.toContain('failsite:');
  expect(/^ *(?:\w+: )?token=…/m.test(output)).toBe(code.includes('token=…'));
  if (code.includes('junit')) expect(project.read('junit.xml')).toContain('a.test.js:2:');
});

test("the README's table has a line for each reporter", () => {
  expect(setUps().map(({ runner }) => runner)).toEqual([
    'jest',
    'vitest',
    'mocha',
    'node-test',
    'playwright',
    'cucumber',
  ]);
});

test.each(setUps())("the README's command for $runner reports a failure", async ({ runner, command }) => {
  const { output, status } = await failingUnder(runner, {}).shell(
    runner === 'vitest' ? `${command} --globals` : command,
  );
  expect([status, output]).toEqual([1, expect.stringMatching(REPORTED)]);
});

describe('commands', () => {
  const isNpm = (line) => line.startsWith('npm ');
  const linesOf = ({ code }) => code.trim().split('\n');

  test('the npm scripts exist', () => {
    const { scripts } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
    const named = ofKind('command').flatMap(({ code }) => code.match(/(?<=^npm run )\S+/gm) ?? []);
    expect(named).not.toEqual([]);
    expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named));
  });

  test.each(ofKind('command').filter((block) => !linesOf(block).every(isNpm)))('of $page work (%#)', async (block) => {
    const project = basket({
      'jest.config.cjs': "module.exports = { reporters: ['failsite/jest'] };",
      ...configFor('vitest'),
      'package.json': fs.readFileSync('examples/cucumber/package.json', 'utf8'),
      'test/cart.test.js': FAILING,
      'test/other.test.js': FAILING,
      'ci.log': LOG,
      'server.log': LOG,
    });
    fs.symlinkSync(project.bin('failsite'), path.join(project.root, 'node_modules/.bin/failsite'));
    for (const line of linesOf(block)) {
      const command = line.replace('docker compose logs -f', 'cat ci.log');
      const { output, status } = await execute('sh', ['-c', command], { cwd: project.root, env: { CI: '1' } });
      const isFilter = line.includes('npx failsite');
      expect([line, status], output).toEqual([line, isFilter ? 0 : 1]);
      expect(output, line).toMatch(isFilter ? /^\d+ frames? hidden/m : /^Rerun\b/m);
    }
  });
});

test('every output sample is part of a real report', async () => {
  const shop = (settings) =>
    runTests('jest', {}, { from: 'examples/shop', args: ['-c', 'jest.config.cjs'], ...settings });
  const failing = await runTests('jest', SUMMARISED, { stock: true, args: ['--noStackTrace'] });
  const runs = [
    runShop('jest'),
    runShop('jest', { stock: true }),
    await shop({ options: '{ compact: true }' }),
    await shop({ env: { GITHUB_ACTIONS: 'true' } }),
    await runTests('jest', {
      'cart.test.js':
        "test('reserves', () => {\n  for (const sku of ['tea', 'jam', 'jam']) console.log('reserving', sku);\n});",
    }),
    await runTests('jest', COMPARISONS),
    await runTests('jest', LOGGED_CRASH),
    await runTests('jest', COMPARISONS, { stock: true }),
    await basket({}).cucumber(),
    await createProject().run('failsite', ['--root', '/app', '--summary'], { input: LOG }),
    await createProject().run('failsite', ['--root', failing.project.root, '--summary'], { input: failing.stderr }),
  ];
  const printed = runs.map(({ output }) => output).join('\n');
  for (const { page, code } of ofKind('output')) expect(printed, page).toContain(code.trimEnd());
});

test('the JSON sample is what a passing run writes', async () => {
  const files = { 'a.test.js': "test('passes', () => {});" };
  const { project } = await runTests('jest', files, { options: "{ outputFile: 'out.json' }" });
  expect(ofKind('json').map(({ code }) => JSON.parse(code))).toEqual([JSON.parse(project.read('out.json'))]);
});

test("the README's helper blames its caller", async () => {
  const source =
    "import { expectValidUser } from './user.js';\ntest('is old enough', () => expectValidUser({ age: 0 }));";
  const { output } = await runTests('vitest', { 'user.js': ofKind('helper')[0].code, 'a.test.js': source });
  expect(reportOf(output, '› is old enough')).toContain('in expectValidUser({ age: 0 })');
  expect(output).not.toContain('user.js:');
});
