// The sample suite on Windows's build of Node, with the README's configs, and rerun commands in each shell.
// Wine cannot load addons that are written in Rust, which rules out Jest 30, Vite 8 and Rollup's own build.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { anchored, namePattern } from '../../src/report/rerun/command.js';
import { windowsLine } from '../../src/report/rerun/windows-line.js';
import { setUps } from '../docs/pages.js';
import { writeFiles } from '../support/project.js';
import { commandsOf } from '../support/rerun.js';
import { checkSetUp } from './checks.js';
import { install } from './install.js';
import { DEEP_FILES, testSuite } from './shop.js';
import { JEST, pinned, VITE, VITEST } from './versions.js';
import { installShells, SHELLS } from './windows-shells.js';
import { shimOf, startWine, WINDOWS_NODE, windowsPath } from './wine.js';

const newFolder = () => fs.mkdtempSync(path.join(inject('home'), 'windows-'));

let wine, shells;
beforeAll(async () => {
  wine = await startWine(newFolder());
  shells = await installShells(wine, newFolder());
});
afterAll(() => wine?.stop());

function checkOnWindows(name, { runner, script, args = '', suite, files, ...rest }) {
  const config = setUps().find((each) => each.runner === runner);
  checkSetUp(`${name}, on Windows`, {
    ...rest,
    runner,
    // npx is slow under Wine, so only the printed commands go through it.
    command: `node node_modules/${script} ${args}`,
    node: WINDOWS_NODE,
    paths: suite.paths,
    files: { ...suite.files, ...files, [config.file]: config.code },
    async install(setUp) {
      const project = await install({ ...setUp, manager: 'npm-without-links' });
      project.write(shimOf(runner, script));
      return { ...project, shell: (line, env) => wine.cmd(line, { cwd: project.root, env }) };
    },
  });
}

checkOnWindows('Jest 29', {
  runner: 'jest',
  script: 'jest/bin/jest.js',
  suite: testSuite('cjs'),
  packages: { jest: JEST[29] },
});

const inPlaceOf = (name) => `npm:${name}@${pinned(name)[name]}`;

checkOnWindows('Vitest 4', {
  runner: 'vitest',
  script: 'vitest/vitest.mjs',
  type: 'module',
  suite: testSuite('ts'),
  files: DEEP_FILES,
  packages: { vitest: VITEST[4], vite: VITE['4.0'] },
  overrides: { rollup: inPlaceOf('@rollup/wasm-node'), esbuild: inPlaceOf('esbuild-wasm') },
  args: 'run --globals',
});

test('a command that sets a variable, changes folder and runs Jest twice picks the tests that failed', async () => {
  const tests = (bad, good) => `const { check } = require('./check.js');
    test('${bad}', () => check(process.env.SHOP));
    test('${good}', () => {});`;
  const files = {
    'check.js': "exports.check = (shop) => { if (shop === 'shut') throw new Error('shut'); };",
    'a.test.js': tests('one', 'two'),
    'b.test.js': tests('two', 'one'),
  };
  const packages = { jest: JEST[29] };
  const project = await install({ node: WINDOWS_NODE, manager: 'npm-without-links', packages, files });
  project.write({ ...shimOf('jest', 'jest/bin/jest.js'), 'my src/keep': '' });
  const cwd = path.join(project.root, 'my src');
  // What npm sets for a script that was started from a folder below its package.
  const env = {
    SHOP: 'shut',
    npm_lifecycle_script: 'cross-env SHOP=shut jest',
    INIT_CWD: windowsPath(cwd),
    npm_package_json: windowsPath(path.join(project.root, 'package.json')),
  };
  const { output } = await wine.cmd('node node_modules/jest/bin/jest.js --reporters=failsite/jest', {
    cwd: project.root,
    env,
  });
  const [command] = commandsOf(output);
  const again = await shells['PowerShell 7'](command, cwd);
  expect(again.output.match(/^Tests: +1 failed, 1 skipped/gm), command + again.output).toHaveLength(2);
  expect(again.status).toBe(1);
  project.remove();
});

describe.each(SHELLS)('in %s', (shell) => {
  /** What a program that starts through a .cmd file, as npx does, is given by the line for `launch`. */
  async function heardFrom(launch) {
    const root = newFolder();
    writeFiles(root, { "it's $here/keep": '' });
    const line = windowsLine({ folder: '', variables: [], ...launch });
    const { output, status } = await shells[shell](line, root);
    expect(status, `${line}\n${output}`).toBe(3);
    return output
      .trim()
      .split('\n')
      .map((each) => JSON.parse(each));
  }

  test('a plain command gives each word as it is', async () => {
    const titles = ['adds', 'a|b&c<d>e', `100% "of" $HOME! \`it's\` \\ \u201cé\u201d %OS% (a | b) ^`];
    const patterns = titles.map((title) => anchored(namePattern(title, false, true), true));
    const words = ['--', '-t', ...patterns, '@a', 'a,b', '-a.b', '--a=b;c', 'app/(shop)/[id]/a b.js', '{a}', '#a'];
    const commands = [['repeat', ...words]];
    expect(windowsLine({ folder: '', variables: [], commands })).toMatch(/^repeat /);
    expect(await heardFrom({ commands })).toMatchObject([{ words }]);
  });

  test('a command that goes through Node gives each word, the variable and the folder as they are', async () => {
    // A word with `%` is left out: Wine's cmd.exe drops an unknown `%NAME%`, which that of Windows keeps.
    const words = [
      '{"a":"b & c"}',
      '$HOME',
      '$(a)',
      '`a`',
      'a!b',
      'a^b',
      'a|b',
      'C:\\a b\\',
      '\\\\host\\a',
      '',
      '\u201c',
    ];
    const [value, folder] = [`'a' "b" & %OS% $HOME \\`, "it's $here"];
    const commands = [
      ['repeat', ...words],
      ['repeat', 'again'],
    ];
    expect(await heardFrom({ folder, variables: [['SHOP', value]], commands })).toEqual([
      { words, value, folder },
      { words: ['again'], value, folder },
    ]);
  });
});
