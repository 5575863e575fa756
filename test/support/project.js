import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';

const BINS = {
  jest: 'jest/bin/jest.js',
  vitest: 'vitest/vitest.mjs',
  cucumber: '@cucumber/cucumber/bin/cucumber.js',
  mocha: 'mocha/bin/mocha.js',
  playwright: '@playwright/test/cli.js',
  tsc: 'typescript/bin/tsc',
  failsite: 'failsite/dist/cjs/cli.js',
};

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
}

/** Runs a command in a bare environment. `output` has both streams in the order they came. */
export function execute(command, args, { cwd, env = {}, input = '' }) {
  const { PATH, HOME } = process.env;
  const child = spawn(command, args, { cwd, env: { PATH, HOME, NO_COLOR: '1', ...env } });
  const result = { stdout: '', stderr: '', output: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      result[stream] += text;
      result.output += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ ...result, status }));
  });
}

/** A throw-away project with failsite and the runners installed. `from` is a folder to copy into it first, and `home` one of `layOutModules`. */
export function createProject(files = {}, { from, home = inject('home') } = {}) {
  const root = fs.mkdtempSync(path.join(home, 'project-'));
  if (from) fs.cpSync(from, root, { recursive: true });
  const manifest = fs.existsSync(path.join(root, 'package.json')) ? {} : { 'package.json': '{}' };
  writeFiles(root, { ...manifest, ...files });
  const bin = (tool) => path.join(home, 'node_modules', BINS[tool]);
  const node = (args, options) => execute(process.execPath, args, { cwd: root, ...options });
  return {
    root,
    bin,
    node,
    run: (tool, args = [], options) => node([bin(tool), ...args], options),
    write: (more) => writeFiles(root, more),
    read: (name) => fs.readFileSync(path.join(root, name), 'utf8'),
  };
}
