// What only one of the runners, or one compiler, can do to a waiting test.
import { expect, test } from 'vitest';
import { tsJest } from '../../support/compilers.js';
import { expectSite } from '../../support/marks.js';
import { runTests } from '../../support/runners.js';
import { APP } from './cases.js';

test('Vitest: a test with fixtures, and one beside it, get their lines', async () => {
  const source = `import { never, sleep } from './app.js';
    const dbTest = test.extend({ db: async ({}, use) => { await sleep(1); await use('db'); } });
    dbTest('fixture', async ({ db }) => {
      await sleep(1);
      await never(db); // fixture
    }, 300);`;
  const { output } = await runTests('vitest', { 'app.js': APP, 'a.test.js': source });
  expectSite(output, 'a.test.js', source, 'fixture');
});

test('Jest: a done callback that is never called, and an exception from a timer, are explained', async () => {
  const source = `import { sleep, throwLater } from './app.js';
    test('done', (done) => { // done
      setTimeout(() => {}, 1);
    }, 300);
    test('uncaught', async () => {
      throwLater();
      await sleep(100); // uncaught
    });`;
  const app = `${APP}export const throwLater = () => setTimeout(() => { throw new Error('from a timer'); }, 1);`;
  const { output } = await runTests('jest', { 'app.js': app, 'a.test.js': source });
  expect(expectSite(output, 'a.test.js', source, 'done')).toContain('`done` callback was not called in time');
  expect(expectSite(output, 'a.test.js', source, 'uncaught')).toContain('from a timer');
});

test('Vitest: hooks with fixtures or a thenable, and bodies that the timeout wakes, get their lines', async () => {
  const source = `import { never, query, sleep } from './app.js';
    const aborted = (signal) => new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    const dbTest = test.extend({ db: async ({}, use) => { await sleep(1); await use('db'); } });
    describe('a', () => {
      dbTest.beforeEach(async ({ db }) => {
        await never(db); // hook with a fixture
      }, 300);
      dbTest('hook with a fixture', () => {});
    });
    describe('b', () => {
      afterEach(() => {
        return query(); // hook with a thenable
      }, 300);
      test('hook with a thenable', () => {});
    });
    describe('c', () => {
      beforeEach(async ({ signal }) => {
        await aborted(signal).catch(() => {}); // woken hook
        await sleep(20);
      }, 300);
      test('woken hook', () => {});
    });
    test('woken test', async ({ signal }) => {
      try {
        await aborted(signal); // woken test
      } finally {
        await sleep(20);
      }
    }, 300);
    const controller = new AbortController();
    test.extend({ signal: controller.signal })('own signal', async ({ signal }) => {
      await sleep(5);
      controller.abort();
      await sleep(5);
      await never(signal); // own signal
    }, 300);
    test('only an assertion is left', async () => { // only an assertion is left
      expect(never()).resolves.toBe(1);
      return query;
    }, 300);`;
  const { output } = await runTests('vitest', { 'app.js': APP, 'a.test.js': source });
  for (const title of ['hook with a fixture', 'hook with a thenable', 'woken hook', 'woken test', 'own signal'])
    expect(expectSite(output, 'a.test.js', source, title)).toContain('timed out after 300 ms while waiting here');
  expect(expectSite(output, 'a.test.js', source, 'only an assertion is left')).toContain("test's declaration");
});

test('Jest: an exception from a timer gets a line only where one body can have caused it', async () => {
  const source = `import { never, sleep, throwLater } from './app.js';
    describe('a', () => {
      beforeEach(async () => {
        throwLater();
        await sleep(100); // set-up
      });
      test('set-up', () => {});
    });
    describe('b', () => {
      afterEach(async () => { await sleep(100); });
      test('clean-up', async () => { await sleep(1); throwLater(); });
    });
    test.failing('known to hang', async () => { await never(); }, 300);
    test('after a known hang', async () => {
      throwLater();
      await sleep(100); // after a known hang
    });
    test('no promise', () => new Map());
    test.concurrent('first', async () => { await sleep(5); throwLater(); await sleep(100); });
    test.concurrent('second', async () => { await sleep(100); });`;
  const app = `${APP}export const throwLater = () => setTimeout(() => { throw new Error('from a timer'); }, 20);`;
  const { output } = await runTests('jest', { 'app.js': app, 'a.test.js': source });
  for (const title of ['set-up', 'after a known hang']) expectSite(output, 'a.test.js', source, title);
  expect(output.match(/failed while waiting here|\(waiting\)/g)).toHaveLength(2);
  expect(output).toContain('5 failed, 2 passed');
});

test("Jest: a compiler's own promises lend no line", async () => {
  const others = Array.from({ length: 60 }, (_, n) => `test('other ${n}', async () => {\n  await sleep(1);\n});`);
  const source = `import { never, sleep } from './app.js';
    async function* rows() { try { yield 1; } finally { await never(); } }
    test('loop', async () => { // loop
      for await (const row of rows()) break;
    }, 300);
    test('variable', async () => {
      const pending = never(); // variable
      await sleep(1);
      await pending;
    }, 300);
    test('library promises', async () => { // library promises
      await never();
      return 1;
    }, 300);
    afterEach(() => {
      if (expect.getState().currentTestName !== 'variable') return;
      globalThis.Promise = class Deferred { then() {} };
    });`;
  const config = tsJest({ target: 'es2016', allowJs: true }, '[jt]s');
  const padded = source.replace("test('variable'", `${others.join('\n')}\n$&`);
  const { output } = await runTests('jest', { 'app.js': APP, 'a.test.ts': padded }, { config });
  expect(expectSite(output, 'a.test.ts', padded, 'variable')).toContain('waiting for a promise made here');
  for (const title of ['loop', 'library promises'])
    expect(expectSite(output, 'a.test.ts', padded, title)).toContain("this is the test's declaration");
});

test.each(['jest', 'vitest'])(
  '%s: beside another promise hook, the await of an earlier `then` is the line',
  async (runner) => {
    const code = `process.getBuiltinModule('node:v8').promiseHooks.onInit(() => {});
test('hangs', async () => {
  const pending = new Promise(() => {}).then((value) => value);
  await pending;
}, 100);`;
    const { output } = await runTests(runner, { 'a.test.js': code });
    expect(output).toMatch(/while waiting here:[^]*> 4 \| +await pending;/);
  },
);

test.each(['jest', 'vitest'])('%s: a place that is come back to, by other ways, keeps its own line', async (runner) => {
  // The padding gives the test's two awaits one key in the tracker's table of positions.
  const code = `const tick = () => new Promise((resolve) => setTimeout(resolve, 1));
async function lock(isLast) {
  await tick();
  await (isLast ? new Promise(() => {}) : tick());
}
async function charge(isLast) {
  await lock(isLast);
}
test('passes', () => charge(false));
test('hangs', async () => {
  ${' '.repeat(256)}await charge(false);
  await charge(true);
}, 300);`;
  const { output } = await runTests(runner, { 'a.test.js': code });
  expect(output).toMatch(/while waiting here:[^]*> 12 \| +await charge\(true\);/);
  expect(output).toMatch(/at lock \(a\.test\.js:4:[^]*at charge \(a\.test\.js:7:/);
});

test('Jest: a hook that concurrent tests have shared has its line when it later runs alone', async () => {
  const source = `let isAlone = false;
    beforeEach(async () => {
      await new Promise((done) => isAlone || setTimeout(done, 5)); // alone
    }, 1000);
    describe('together', () => {
      test.concurrent('first', async () => {});
      test.concurrent('second', async () => {});
    });
    describe('then', () => {
      beforeAll(() => { isAlone = true; });
      test('alone', () => {});
    });`;
  const { output } = await runTests('jest', { 'a.test.js': source });
  expect(expectSite(output, 'a.test.js', source, 'alone')).toContain('while waiting here');
});

test.each(['jest', 'vitest'])('%s: a test that takes setTimeout away still has its line', async (runner) => {
  const source = `const real = setTimeout;
    afterEach(() => { globalThis.setTimeout = real; });
    test('hangs', async () => {
      globalThis.setTimeout = undefined;
      await new Promise(() => {}); // hangs
    }, 100);`;
  const { output } = await runTests(runner, { 'a.test.js': source });
  expect(expectSite(output, 'a.test.js', source, 'hangs')).toContain('while waiting here');
});
