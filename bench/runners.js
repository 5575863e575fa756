// Whole-run time and peak memory with failsite fully on, over the stock reporter's. docs/performance.md has the method.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { layOutModules } from '../test/support/install.js';
import { installRuntime, RUNTIMES } from './runtimes.js';
import { interval, median } from './statistics.js';
import { SUITES } from './suites.js';
import { timeInTurns, TURN_MS } from './turns.js';

const jest = (flag) => (side, cache) => [
  'jest/bin/jest.js',
  '--config',
  `jest-${side}.config.cjs`,
  `--cacheDirectory=${cache}`,
  flag,
];
const COMMANDS = {
  jest: jest('--runInBand'),
  'jest-workers': jest('--maxWorkers=2'),
  vitest: (side) => ['vitest/vitest.mjs', 'run', '--config', `vitest-${side}.config.mjs`],
};
const CONFIGS = {
  'jest-stock.config.cjs': 'module.exports = {};',
  'jest-failsite.config.cjs': `module.exports = { reporters: ['failsite/jest'] };`,
  'vitest-stock.config.mjs': 'export default { test: { globals: true } };',
  'vitest-failsite.config.mjs': `export default { test: { globals: true, reporters: ['failsite/vitest'] } };`,
};
const MEMORY_LIMIT = 1.1;

const { values } = parseArgs({
  options: {
    runtime: { type: 'string', multiple: true, default: Object.keys(RUNTIMES) },
    runner: { type: 'string', multiple: true, default: Object.keys(COMMANDS) },
    suite: { type: 'string', multiple: true, default: Object.keys(SUITES) },
    pairs: { type: 'string' },
    cold: { type: 'boolean', default: false },
    whole: { type: 'boolean', default: false },
    turns: { type: 'boolean', default: false },
    control: { type: 'boolean', default: false },
    scale: { type: 'string', default: '1' },
  },
});
for (const [flag, known] of Object.entries({ runtime: RUNTIMES, runner: COMMANDS, suite: SUITES })) {
  const unknown = values[flag].find((name) => !(name in known));
  if (unknown) throw new Error(`--${flag} is one of ${Object.keys(known).join(', ')}, and not ${unknown}.`);
}
if (values.whole && values.turns) throw new Error('Give --whole or --turns, and not both.');

/** Jest starts no workers for up to 20 files that it remembers as quick. */
function forgetTimings(cache) {
  const names = fs.existsSync(cache) ? fs.readdirSync(cache) : [];
  for (const name of names) if (name.startsWith('perf-cache-')) fs.rmSync(path.join(cache, name));
}

function commandFor(node, root, runner, side, env) {
  const [cache, peaks, log] = ['cache', 'peaks', 'output'].map((name) => path.join(root, `${name}-${side}`));
  forgetTimings(cache);
  fs.rmSync(peaks, { force: true });
  const [bin, ...args] = COMMANDS[runner](values.control ? 'stock' : side, cache);
  const output = fs.openSync(log, 'w');
  const { PATH, HOME } = process.env;
  const preload = ['--require', path.join(import.meta.dirname, 'peak-memory.cjs')];
  return {
    file: node,
    args: [...preload, path.join(root, '../node_modules', bin), ...args],
    options: {
      cwd: root,
      env: { PATH, HOME, NO_COLOR: '1', PEAK_MEMORY_FILE: peaks, ...env },
      stdio: ['ignore', output, output],
    },
    written: { peaks, log, output },
  };
}

/** One run of each of `sides`, which start in that order. */
async function measure(node, root, runner, sides, suite) {
  const commands = sides.map((side) => commandFor(node, root, runner, side, suite.env));
  const runs = await timeInTurns(commands, values.whole || (suite.readsClock && !values.turns) ? Infinity : TURN_MS);
  const results = runs.map(({ seconds, status }, at) => {
    const { peaks, log, output } = commands[at].written;
    fs.closeSync(output);
    if (status !== suite.status)
      throw new Error(`${runner} exited with ${status}:\n${fs.readFileSync(log, 'utf8').slice(-2000)}`);
    const megabytes = Math.max(...fs.readFileSync(peaks, 'utf8').split('\n').map(Number)) / 1024;
    return [sides[at], { seconds, megabytes }];
  });
  return Object.fromEntries(results);
}

async function compare(node, home, runner, suite) {
  const { title, limit: ratioLimit, extraSeconds, pairs: usualPairs } = suite;
  const files = suite.files(Number(values.scale));
  // Jest runs a lone file in band, whatever it is told.
  if (runner === 'jest-workers' && Object.keys(files).length === 1) return;
  const root = fs.mkdtempSync(path.join(home, 'bench-'));
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...CONFIGS, ...files })) {
    fs.writeFileSync(path.join(root, name), text);
  }
  const pair = (n) => measure(node, root, runner, n % 2 ? ['stock', 'failsite'] : ['failsite', 'stock'], suite);
  if (!values.cold) await pair(1);
  const pairs = [];
  while (pairs.length < Number(values.pairs ?? usualPairs)) pairs.push(await pair(pairs.length));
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
    `${runner.padEnd(12)} ${title.padEnd(32)} time ${time.toFixed(3)} (${range}, limit ${limit})  memory ${memory.toFixed(3)}` +
      `  ${pairs.length} pairs  ${usage('failsite')} against ${usage('stock')}  ${holds ? 'ok' : 'MISSED'}`,
  );
}

for (const runtime of values.runtime) {
  const { node, modules, title } = await installRuntime(runtime);
  const home = layOutModules(modules);
  console.log(`${title}, ${os.availableParallelism()} cores, scale ${values.scale}`);
  try {
    for (const name of values.suite)
      for (const runner of values.runner) await compare(node, home, runner, SUITES[name]);
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
}
