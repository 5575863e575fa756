// Bodies that make a batch of promises without waiting, where the one that hangs looks much like all the others.
import { beforeAll, describe, expect, test } from 'vitest';
import { expectSite, lineOf } from '../../support/marks.js';
import { placesIn, RUNNERS, runTests } from '../../support/runners.js';
import { APP } from './cases.js';

// Each makes `all`, whose promises settle as those of `make` do.
const LOOPS = {
  'no then': 'const all = rows.map(make);',
  'a then': 'const all = rows.map((row) => make(row).then(same));',
  'a chain': 'const all = rows.map((row) => make(row).then(same).then(same).finally(same));',
  'a then aside': 'const all = rows.map((row) => { const made = make(row); made.catch(same); return made; });',
  'an async callback': 'const all = rows.map(async (row) => await make(row).then(same));',
  'two loops': 'const all = rows.map(make).map((made) => made.then(same));',
  'a loop in a loop': 'const all = rows.map(() => Promise.all(rows.map((row) => make(row).then(same))));',
  'one chain': 'const all = [rows.reduce((last) => last.then(same), make())];',
  'a loop in a helper': 'const all = chained(rows.map(make));',
  'a chain for each, twice':
    'const all = rows.map(make); for (const n of [...rows, ...rows]) all[n] = all[n].then(same);',
};
const ENDS = {
  all: 'await Promise.all(all);',
  'all, returned': 'return Promise.all(all);',
  'all with a value': 'await Promise.all([...all, 1]);',
  'a race': 'await Promise.race(all);',
  'the first': 'await all[0];',
  'the last': 'await all.at(-1);',
  'the first, after a catch on each': 'all.forEach((each) => each.catch(same));\n  await all[0];',
  'the last, after all': 'Promise.all(all).catch(same);\n  await all.at(-1);',
  'a then on the last, returned': 'return all.at(-1).then(same);',
  'a new one': 'await make();',
};

const BODIES = Object.entries(LOOPS).flatMap(([loopName, loop]) =>
  Object.entries(ENDS).flatMap(([endName, end]) =>
    [2, 5].map((count) => ({ title: `${count} rounds of ${loopName}: ${endName}.`, count, loop, end })),
  ),
);
const SOURCE = `import { never } from './app.js';
const same = (value) => value;
const make = () => never();
const chained = (all) => [0, 1].reduce((last) => last.map((made) => made.then(same)), all);
${BODIES.map(({ title, count, loop, end }) => {
  const start = `test.concurrent('${title}', ${end.includes('await') ? 'async ' : ''}() => {`;
  return `${start}\n  const rows = [...Array(${count}).keys()];\n  ${loop}\n  ${end} // ${title}\n}, 1000);`;
}).join('\n')}
`;

const OTHERS = `import { failLater, hangInside, never, query, sleep } from './app.js';
const same = (value) => value;
const passing = (promise) => promise.then(same);
const through = (depth) => (depth > 0 ? through(depth - 1) : never());
test('rejects', async () => {
  await Promise.all([1, 2, 3, 4, 5].map((n) => (n === 4 ? failLater('no stock') : sleep(1)).then(same))); // rejects
});
test('stuck inside the last', async () => {
  const all = [1, 2, 3, 4].map(() => hangInside());
  await all.at(-1); // stuck inside the last
}, 300);
test('stuck in a callback', async () => {
  const all = [1, 2, 3, 4].map(() => sleep(1).then(() => query()));
  await all.at(-1); // stuck in a callback
}, 300);
test('awaits in the last round', async () => {
  for (const n of [1, 2, 3, 4]) {
    const made = never();
    if (n < 4) made.catch(same);
    else await made; // awaits in the last round
  }
}, 300);
test('awaits a shorter last round', async () => {
  const all = [1, 2, 3, 4].map((n) => (n < 4 ? passing : same)(never()));
  await all.at(-1); // awaits a shorter last round
}, 300);
test('puts a then on a shorter last round', () => {
  const all = [1, 2, 3, 4].map((n) => (n < 4 ? passing : same)(sleep(1)));
  return all.at(-1).then(never); // puts a then on a shorter last round
}, 300);
${[0, 6, 1, 3, 7, 0]
  .map(
    (depth, n) => `test('depth ${n}', () => {
  if (!same) return;
  return through(${depth}); // depth ${n}
}, 100);`,
  )
  .join('\n')}
`;

describe.each(RUNNERS)('under %s', (runner) => {
  let output;
  beforeAll(async () => {
    const files = { 'app.js': APP, 'a.test.js': SOURCE, 'b.test.js': OTHERS };
    ({ output } = await runTests(runner, files, { config: 'maxConcurrency: 250' }));
  });

  test.each(Object.keys(LOOPS))('the line that waits is found after %s', (name) => {
    for (const { title } of BODIES.filter(({ loop }) => loop === LOOPS[name]))
      expect(expectSite(output, 'a.test.js', SOURCE, title), title).toMatch(/while waiting here|\(waiting\)/);
  });

  test('a rejection is shown at the line that waited', () => {
    expect(expectSite(output, 'b.test.js', OTHERS, 'rejects')).toContain('failed while waiting here');
  });

  test('the awaits within a round are listed', () => {
    const places = placesIn(expectSite(output, 'b.test.js', OTHERS, 'stuck inside the last'));
    const line = lineOf(OTHERS, 'stuck inside the last');
    expect(places.map((place) => place.replace(/:\d+$/, ''))).toEqual(['app.js:2', 'app.js:5', `b.test.js:${line}`]);
  });

  test('a promise that has settled is not listed as what a `then` is stuck at', () => {
    const places = placesIn(expectSite(output, 'b.test.js', OTHERS, 'stuck in a callback'));
    expect(places).toEqual([`b.test.js:${lineOf(OTHERS, 'stuck in a callback')}:3`]);
  });

  test.each(['awaits in the last round', 'awaits a shorter last round', 'puts a then on a shorter last round'])(
    'a test that %s is shown there',
    (title) => expect(expectSite(output, 'b.test.js', OTHERS, title)).toMatch(/while waiting here|\(waiting\)/),
  );

  test.each([0, 1, 2, 3, 4, 5])('a promise is traced to its test, however deep the last one was: %i', (n) => {
    expect(expectSite(output, 'b.test.js', OTHERS, `depth ${n}`)).toMatch(/while waiting here|\(waiting\)/);
  });
});
