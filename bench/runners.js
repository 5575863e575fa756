// Whole-run time and peak memory with failsite fully on, over the stock reporter's. docs/performance.md has the method.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { layOutModules } from '../test/support/install.js';
import { SUITES } from './suites.js';

const { values } = parseArgs({
  options: {
    runner: { type: 'string', multiple: true, default: ['jest', 'vitest'] },
    suite: { type: 'string', multiple: true, default: Object.keys(SUITES) },
    pairs: { type: 'string' },
    cold: { type: 'boolean', default: false },
    scale: { type: 'string', default: '1' },
    modules: { type: 'string', default: 'node_modules' },
  },
});
const MEMORY_LIMIT = 1.1;

const CONFIGS = {
  'jest-stock.config.cjs': 'module.exports = {};',
  'jest-failsite.config.cjs': `module.exports = { reporters: ['failsite/jest'] };`,
  'vitest-stock.config.mjs': 'export default { test: { globals: true } };',
  'vitest-failsite.config.mjs': `export default { test: { globals: true, reporters: ['failsite/vitest'] } };`,
};
const COMMANDS = {
  jest: (side) => ['jest/bin/jest.js', '--config', `jest-${side}.config.cjs`],
  vitest: (side) => ['vitest/vitest.mjs', 'run', '--config', `vitest-${side}.config.mjs`],
};

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The values between which the true median lies, with at least 95% confidence; with too few for that, the extremes. */
function interval(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const count = sorted.length;
  let [outside, chance, tail] = [0, 2 ** -count, 2 ** -count];
  for (;;) {
    chance *= (count - outside) / (outside + 1);
    if ((tail += chance) > 0.025) return [sorted[outside], sorted[count - 1 - outside]];
    outside++;
  }
}

function measure(root, runner, side, status, env) {
  const [bin, ...args] = COMMANDS[runner](side);
  const [peaks, log] = ['peaks.txt', 'output.log'].map((name) => path.join(root, name));
  fs.rmSync(peaks, { force: true });
  const output = fs.openSync(log, 'w');
  const { PATH, HOME } = process.env;
  const preload = ['--require', path.join(import.meta.dirname, 'peak-memory.cjs')];
  const started = performance.now();
  const run = spawnSync(process.execPath, [...preload, path.join(root, '../node_modules', bin), ...args], {
    cwd: root,
    env: { PATH, HOME, NO_COLOR: '1', PEAK_MEMORY_FILE: peaks, ...env },
    stdio: ['ignore', output, output],
  });
  const seconds = (performance.now() - started) / 1000;
  fs.closeSync(output);
  if (run.status !== status)
    throw new Error(`${runner} exited with ${run.status}:\n${fs.readFileSync(log, 'utf8').slice(-2000)}`);
  return { seconds, megabytes: Math.max(...fs.readFileSync(peaks, 'utf8').split('\n').map(Number)) / 1024 };
}

function compare(home, runner, { title, limit: ratioLimit, extraSeconds, env, status, files, pairs: usualPairs }) {
  const root = fs.mkdtempSync(path.join(home, 'bench-'));
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...CONFIGS, ...files(Number(values.scale)) })) {
    fs.writeFileSync(path.join(root, name), text);
  }
  const pair = (sides) => Object.fromEntries(sides.map((side) => [side, measure(root, runner, side, status, env)]));
  if (!values.cold) pair(['stock', 'failsite']);
  const pairs = Array.from({ length: Number(values.pairs ?? usualPairs) }, (_, n) =>
    pair(n % 2 ? ['stock', 'failsite'] : ['failsite', 'stock']),
  );
  const ratios = (key) => pairs.map(({ stock, failsite }) => failsite[key] / stock[key]);
  const [time, memory] = [median(ratios('seconds')), median(ratios('megabytes'))];
  const usage = (side) => {
    const of = (key) => median(pairs.map((pair) => pair[side][key]));
    return `${of('seconds').toFixed(2)} s, ${of('megabytes').toFixed(0)} MB`;
  };
  const limit = ratioLimit ?? Number((1 + extraSeconds / median(pairs.map(({ stock }) => stock.seconds))).toFixed(2));
  const holds = limit === Infinity || (time <= limit && memory <= MEMORY_LIMIT);
  if (!holds) process.exitCode = 1;
  const range = interval(ratios('seconds'))
    .map((end) => end.toFixed(3))
    .join('–');
  console.log(
    `${runner.padEnd(7)} ${title.padEnd(29)} time ${time.toFixed(3)} (${range}, limit ${limit})  memory ${memory.toFixed(3)}` +
      `  ${pairs.length} pairs  ${usage('failsite')} against ${usage('stock')}  ${holds ? 'ok' : 'MISSED'}`,
  );
}

const home = layOutModules(values.modules);
console.log(`Node ${process.version}, ${os.availableParallelism()} cores, scale ${values.scale}`);
try {
  for (const runner of values.runner) for (const name of values.suite) compare(home, runner, SUITES[name]);
} finally {
  fs.rmSync(home, { recursive: true, force: true });
}
