import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { layOutModules } from '../test/support/install.js';

const BINS = {
  jest: ['jest/bin/jest.js', '--verbose=false'],
  vitest: ['vitest/vitest.mjs', 'run'],
  mocha: ['mocha/bin/mocha.js'],
};

/** Runs examples/shop with the built package installed beside it, and returns the output and exit status. */
export function runShop(runner, { stock = false, colors = false, args = [] } = {}) {
  const home = layOutModules();
  try {
    const root = path.join(home, 'shop');
    fs.cpSync(path.join(import.meta.dirname, 'shop'), root, { recursive: true });
    const [bin, ...usual] = BINS[runner];
    const { PATH, HOME } = process.env;
    // Mocha looks for a reporter from where it really lies.
    const NODE_PATH = path.join(home, 'node_modules');
    const env = { PATH, HOME, NODE_PATH, STOCK: stock ? '1' : '', [colors ? 'FORCE_COLOR' : 'NO_COLOR']: '1' };
    const log = path.join(home, 'output.log');
    const output = fs.openSync(log, 'w');
    const command = [path.join(home, 'node_modules', bin), ...usual, ...args];
    const { status } = spawnSync(process.execPath, command, { cwd: root, env, stdio: ['ignore', output, output] });
    fs.closeSync(output);
    return { status, output: fs.readFileSync(log, 'utf8') };
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
}
