// What a passing helper() call and a CleanAssertionError cost, next to vi.defineHelper and Error.
// Needs a build. Exits with 1 if a limit is missed.
import { vi } from 'vitest';
import { CleanAssertionError, helper } from '../dist/esm/index.js';
import { median } from './statistics.js';

const WARM_UP_ROUNDS = 5;
const ROUNDS = 41;
const HELPERS = 8;
const AsyncFunction = (async () => {}).constructor;

// A suite has many helpers behind the one wrapper. With a single one, the engine would inline the call away.
const bodies = (Kind) => Array.from({ length: HELPERS }, (_, at) => new Kind('a', 'b', `return a + b + ${at};`));

// Each side compiles a loop of its own, so that neither runs on what the engine learnt from the other.
let loops = 0;
function side(Kind, expression, subject) {
  const loop = new Kind(
    'subject',
    'calls',
    `let last; for (let i = 0; i < calls; i++) last = ${expression}; return last; // ${loops++}`,
  );
  return (calls) => loop(subject, calls);
}

const calling = (Kind, wrap) =>
  side(
    Kind,
    `${Kind === AsyncFunction ? 'await ' : ''}subject[i % ${HELPERS}](i, 1)`,
    bodies(Kind).map((body) => wrap(body)),
  );

const CASES = [
  {
    name: 'sync helper() / vi.defineHelper',
    limit: 1.2,
    calls: 300_000,
    sides: [calling(Function, helper), calling(Function, vi.defineHelper)],
  },
  {
    name: 'async helper() / vi.defineHelper',
    limit: 1,
    calls: 40_000,
    sides: [calling(AsyncFunction, helper), calling(AsyncFunction, vi.defineHelper)],
  },
  {
    name: 'new CleanAssertionError / new Error',
    limit: 1.5,
    calls: 2_000,
    sides: [
      side(Function, `new subject('no', { actual: i, expected: 0 })`, CleanAssertionError),
      side(Function, `new subject('no')`, Error),
    ],
  },
];

async function measure({ sides, calls }) {
  const rounds = [];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const times = [];
    for (const at of round % 2 ? [0, 1] : [1, 0]) {
      const start = process.hrtime.bigint();
      await sides[at](calls);
      times[at] = Number(process.hrtime.bigint() - start) / calls;
    }
    if (round >= 0) rounds.push(times);
  }
  return {
    ours: median(rounds.map(([ours]) => ours)),
    theirs: median(rounds.map(([, theirs]) => theirs)),
    ratio: median(rounds.map(([ours, theirs]) => ours / theirs)),
  };
}

const row = (name, ...cells) => console.log(name.padEnd(38) + cells.map((cell) => cell.padStart(11)).join(''));

row(`Node ${process.version}, median of ${ROUNDS} rounds`, 'failsite', 'baseline', 'ratio', 'limit');
for (const { name, limit, ...work } of CASES) {
  const { ours, theirs, ratio } = await measure(work);
  const verdict = ratio <= limit ? 'ok' : 'MISSED';
  row(name, `${ours.toFixed(1)} ns`, `${theirs.toFixed(1)} ns`, `${ratio.toFixed(2)}×`, `${limit}×`, verdict);
  if (ratio > limit) process.exitCode = 1;
}
