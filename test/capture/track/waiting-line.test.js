import { beforeAll, describe, expect, test } from 'vitest';
import { tsJest } from '../../support/compilers.js';
import { expectSite, lineOf } from '../../support/marks.js';
import { markedLine, placesIn, reportOf, RUNNERS, runTests } from '../../support/runners.js';
import { APP, DOUBTS, HOOKS, LIMITED, LIMITED_TITLES, REJECTIONS, SHORT, TIMEOUTS, WAITS } from './cases.js';

const FILES = { 'app.js': APP, 'waits.test.js': WAITS, 'hooks.test.js': HOOKS, 'doubts.test.js': DOUBTS };

describe.each(RUNNERS)('under %s', (runner) => {
  let output;
  beforeAll(async () => {
    const run = await runTests(runner, FILES);
    expect(run.status).toBe(1);
    ({ output } = run);
  });

  test.each(TIMEOUTS)('a timeout points at the line that waits: %s', (title) => {
    expect(expectSite(output, 'waits.test.js', WAITS, title)).toMatch(
      /timed out after \d+ ms while waiting here|\(waiting\)/,
    );
  });

  test.each(REJECTIONS)('a rejection points at the line that waited: %s', (title) => {
    expect(expectSite(output, 'waits.test.js', WAITS, title)).toMatch(/failed while waiting here|\(waiting\)/);
  });

  test('a concurrent test that calls p-limit gets its line', async () => {
    const { output } = await runTests(runner, { 'app.js': APP, 'a.test.js': LIMITED });
    for (const title of LIMITED_TITLES) expectSite(output, 'a.test.js', LIMITED, title);
  });

  test("the error's own origin is still listed", () => {
    expect(placesIn(reportOf(output, '› timer'))).toEqual(['app.js:4:99', `waits.test.js:${lineOf(WAITS, 'timer')}:3`]);
  });

  test('pending fake timers are named, and only there', () => {
    expect(reportOf(output, '› fake timers')).toContain('Fake timers are on, and 1 timer is pending');
    expect(output.match(/Fake timers are on/g)).toHaveLength(1);
  });

  test.each(['beforeAll', 'beforeEach', 'afterEach', 'afterAll'])('a timeout in %s points into the hook', (hook) => {
    const line = lineOf(HOOKS, hook);
    const [marked, listed] = [
      `while waiting here:\n +> +${line} \\| .*// ${hook}\n`,
      ` hooks.test.js:${line}:5 \\(waiting\\)`,
    ];
    expect(output).toMatch(new RegExp(`${marked}|${listed}`));
  });

  test.each([
    'thrown after an await',
    'thrown after a caught rejection',
    'an equal string thrown later',
    'over budget',
    'two returns',
    'thrown before a return',
  ])('in doubt it shows the declaration, and says so: %s', (title) => {
    const report = expectSite(output, 'doubts.test.js', DOUBTS, title);
    expect(report).toContain("this is the test's declaration");
    expect(report).not.toContain('waiting here');
  });

  test.each(['made earlier', 'made by a finished await', 'made before background work'])(
    'a promise that is returned later is shown where it was made: %s',
    (title) => {
      expect(expectSite(output, 'doubts.test.js', DOUBTS, title)).toMatch(
        /waiting for a promise made here|\(promise made\)/,
      );
    },
  );

  test('a promise that is awaited later is shown at its await', () => {
    expectSite(output, 'doubts.test.js', DOUBTS, 'awaited later');
  });
});

const FIRST = `import { never } from './app.js';
test('first await', async () => {
  await never(); // first await
}, 300);
test('asserts', async () => {
  expect(1).toBe(2); // asserts
});
`;
const short = { 'app.js': APP, 'short.test.js': SHORT };
const swc = (jsc) => `transform: { '\\\\.js$': ['@swc/jest', { jsc: ${jsc} }] },`;

test.each([
  ['jest', 'jsdom', { config: `testEnvironment: 'jsdom'` }],
  ['jest', 'coverage', { args: ['--coverage'] }],
  ['jest', 'worker threads', { config: 'workerThreads: true, workerIdleMemoryLimit: "2GB"' }],
  ...['es2015', 'es5'].map((target) => ['jest', `swc's target ${target}`, { config: swc(`{ target: '${target}' }`) }]),
  [
    'jest',
    'automock and resetModules',
    { config: `automock: true, resetModules: true, unmockedModulePathPatterns: ['app']` },
  ],
  ['vitest', 'jsdom', { config: `environment: 'jsdom'` }],
  ['vitest', 'coverage', { args: ['--coverage'] }],
  ['vitest', 'no isolation', { config: 'isolate: false' }],
  ...['threads', 'vmThreads', 'vmForks'].map((pool) => ['vitest', `the ${pool} pool`, { config: `pool: '${pool}'` }]),
])('it holds under %s with %s', async (runner, _, settings) => {
  const { output, status } = await runTests(runner, short, settings);
  expect(status).toBe(1);
  expect(expectSite(output, 'short.test.js', SHORT, 'hangs')).toContain('timed out after 300 ms while waiting here');
  expectSite(output, 'short.test.js', SHORT, 'rejects');
});

describe.each(RUNNERS)('under %s', (runner) => {
  test.each([
    ['track: false', { options: '{ track: false }' }],
    ['FAILSITE_TRACK=0', { env: { FAILSITE_TRACK: '0' } }],
  ])('%s turns it off', async (_, settings) => {
    const { output } = await runTests(runner, short, settings);
    expect(markedLine(reportOf(output, '› hangs'))).toBe("test('hangs', async () => {");
    expect(reportOf(output, '› hangs')).toContain("this is the test's declaration");
    expect(reportOf(output, '› rejects')).toContain("this is the error's origin");
    expect(output).not.toContain('setupFilesAfterEnv');
  });

  test('a retried test shows the line of its last attempt', async () => {
    const source = `import { never } from './app.js';
      globalThis.vi ?? jest.retryTimes(1);
      let attempt = 0;
      test('retried', async () => {
        if (attempt++ === 0) await never();
        await never(); // retried
      }, 300);`;
    const { output } = await runTests(
      runner,
      { 'app.js': APP, 'retry.test.js': source },
      { config: runner === 'vitest' ? 'retry: 1' : '' },
    );
    expect(output).toMatch(/waiting here:\n +> 6 \|.*\/\/ retried|retry\.test\.js:6:9 \(waiting\)/);
  });
});

test.each(['es5', 'es2015', 'es2022'])(
  "it holds under ts-jest's target %s, with no frame of its helpers",
  async (target) => {
    const config = tsJest({ target, allowJs: true }, '[jt]s');
    const { output } = await runTests(
      'jest',
      { 'app.js': APP, 'short.test.ts': SHORT, 'first.test.ts': FIRST },
      { config },
    );
    for (const title of ['hangs', 'rejects']) expectSite(output, 'short.test.ts', SHORT, title);
    expect(placesIn(reportOf(output, '› first await'))).toEqual(['app.js:2:28', 'first.test.ts:3:3']);
    expect(placesIn(reportOf(output, '› asserts'))).toEqual(['first.test.ts:6:13']);
  },
);

test.each(RUNNERS)('under %s, a test is not taken for its wrapper or for a namesake', async (runner) => {
  const source = `import { failLater, never, query, sleep } from './app.js';
    const it = (title, body) => test(title, body, 300);
    it('wrapped', async () => {
      await never(); // wrapped
    });
    describe.each(['memory'])('%s', () => {
      test('saves', () => { return sleep(1); });
      test('loads', () => { return sleep(1); });
    });
    describe('remote', () => {
      for (const title of ['saves']) test(title, async () => {
        await failLater('full'); // saves
      });
      for (const title of ['loads']) test(title, () => { return query('empty'); });
    });`;
  const { output } = await runTests(runner, { 'app.js': APP, 'a.test.js': source });
  for (const title of ['wrapped', 'saves']) expectSite(output, 'a.test.js', source, title);
  expect(reportOf(output, '› loads')).not.toContain('a.test.js:8');
});
