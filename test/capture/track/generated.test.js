// Bodies made of random steps, so that a failure comes at every distance from the start, the last macrotask and
// whatever runs in the background.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectSite } from '../../support/marks.js';
import { RUNNERS, runTests } from '../../support/runners.js';
import { APP } from './cases.js';

const STEPS = [
  'await null;',
  'await Promise.resolve(1).then((n) => n);',
  'await sleep(1);',
  'await busy(3);',
  'await busy(25);',
  'await Promise.all([busy(2), busy(5)]);',
  "try { await Promise.reject(new Error('caught')); } catch {}",
  'await { then: (resolve) => resolve() };',
  'busy(40);',
  'hangInside();',
  'sleep(5).then(() => never());',
  '(async () => { await null; await never(); })();',
];
const ENDS = [
  (title) => `await failLater('${title}');`,
  (title) => `await Promise.reject('${title}');`,
  (title) => `await (async () => { await null; throw '${title}'; })();`,
  (title) => `await query('${title}');`,
  (title) => `return failLater('${title}');`,
  (title) => `return Promise.reject('${title}');`,
  (title) => `return query('${title}');`,
  () => 'await never();',
  () => 'await shared;',
  () => 'return hangInside();',
  () => 'return shared;',
];

const body = fc.tuple(fc.array(fc.constantFrom(...STEPS), { maxLength: 6 }), fc.constantFrom(...ENDS));
const BODIES = fc
  .sample(body, { seed: 4, numRuns: 150 })
  .map(([steps, end], n) => ({ title: `body ${n}.`, steps, end }));

const SOURCE = `import { busy, failLater, hangInside, never, query, sleep } from './app.js';
const shared = never();
${BODIES.map(({ title, steps, end }) => {
  const lines = [...steps, `${end(title)} // ${title}`];
  // Those that hang wait out their time together.
  return `${end.length === 0 ? 'test.concurrent' : 'test'}('${title}', async () => {\n  ${lines.join('\n  ')}\n}, 1000);`;
})
  .toSorted()
  .join('\n')}
`;

test.each(RUNNERS)('under %s, every generated body fails at its last line', async (runner) => {
  const files = { 'app.js': APP, 'a.test.js': SOURCE };
  const { output } = await runTests(runner, files, { config: 'maxConcurrency: 100' });
  for (const { title } of BODIES)
    expect(expectSite(output, 'a.test.js', SOURCE, title), title).toMatch(/while waiting here|\(waiting\)/);
});
