// The debugger comes on only for a test that is certain to fail.
import { beforeAll, describe, expect, test } from 'vitest';
import { reportOf, RUNNERS, runTests } from '../../support/runners.js';
import { valuesIn } from './cases.js';

/** A preload that writes a line each time a debugger comes on, and each time the parser loads. */
const LISTENER = `const { appendFileSync } = require('node:fs');
  const { Session } = require('node:inspector');
  const Module = require('node:module');
  const [{ post }, { load }] = [Session.prototype, Module.prototype];
  Session.prototype.post = function (method, ...rest) {
    if (method === 'Debugger.enable') appendFileSync('events', 'debugger\\n');
    return post.call(this, method, ...rest);
  };
  Module.prototype.load = function (file) {
    if (/failsite.*parser/.test(file)) appendFileSync('events', 'parser\\n');
    return load.call(this, file);
  };`;

const HEAD = `import { waitFor } from '@testing-library/dom';
import { CleanAssertionError, helper, step } from 'failsite';
import fc from 'fast-check';
const row = { n: 1 };
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const tolerate = (run) => run().catch(() => {});
const quiet = (promise) => promise.then(undefined, () => {});
async function until(run) { try { await run(); } catch {} }
function check() { expect(row.n).toBe(2); }
`;
const FAILS = 'expect(row.n).toBe(2)';
const REJECTS = 'expect(Promise.resolve([row])).resolves.toContain(2)';
const LATER = `await null; ${FAILS};`;

async function run(runner, source, settings = {}, more = {}) {
  const files = { 'a.test.js': HEAD + source, 'listener.cjs': LISTENER, events: '', ...more };
  const env = { NODE_OPTIONS: '--require ./listener.cjs' };
  const result = await runTests(runner, files, { env, ...settings });
  return { ...result, events: result.project.read('events').split('\n').filter(Boolean) };
}

const asTests = (bodies) => bodies.map((body, at) => `test('case ${at}.', async () => {\n${body}\n});`).join('\n');

/** These are known from the stack or the bare text. */
const USUAL_CATCHERS = [
  `try { ${FAILS}; } catch {}`,
  'try { check(); } catch {}',
  `await until(async () => { ${LATER} });`,
  'await until(check);',
  'expect(check).toThrow();',
  `await expect(async () => { ${LATER} }).rejects.toThrow();`,
  `await tolerate(async () => { ${LATER} });`,
  'let n = 0; await waitFor(() => expect(row.n + n++).toBe(4), { interval: 1 });',
  'let n = 0; await waitFor(async () => { await null; expect(row.n + n++).toBe(4); }, { interval: 1 });',
  'let n = 0; if (expect.poll) await expect.poll(() => row.n + n++, { interval: 1 }).toBe(4);',
  `try { await ${REJECTS}; } catch {}`,
  `await until(() => ${REJECTS});`,
  'let n = 0; await waitFor(() => expect(Promise.resolve([n++])).resolves.toContain(2), { interval: 1 });',
  'let n = 0; if (expect.poll) await expect.poll(async () => [n++], { interval: 1 }).toContain(2);',
  'fc.check(fc.property(fc.nat(), check), { seed: 1 });',
];

const OTHER_CATCHERS = [
  `async function a() { ${LATER} }\nawait a().catch(() => {});`,
  `async function b() { ${LATER} }\nawait quiet(b());`,
  `async function c() { ${FAILS}; }\nawait c().then(() => {}, () => {});`,
  `async function d() { ${LATER} }\nawait Promise.allSettled([d()]);`,
  `async function e() { ${LATER} }\nawait Promise.any([e(), sleep(1)]);`,
  `async function f() { ${LATER} }\nconst pending = f(); pending.catch(() => {}); await sleep(1);`,
  `async function g() { ${LATER} }\nconst g2 = () => g().catch(() => {});\nawait g2();`,
  `const wrap = (fn) => () => tolerate(fn);\nconst h = wrap(async function h() { ${LATER} });\nawait h();`,
  `await sleep(1).then(() => { ${FAILS}; }).catch(() => {});`,
  `await Promise.allSettled([1].map(async () => { ${LATER} }));`,
  `await new Promise((resolve) => { resolve(); ${FAILS}; });`,
  `(() => { try { ${FAILS}; } finally { return; } })();`,
  `function* steps() { ${FAILS}; yield; }\nawait tolerate(async () => steps().next());`,
  `await ${REJECTS}.catch(() => {});`,
  `await quiet(${REJECTS});`,
  `await Promise.allSettled([${REJECTS}]);`,
  `await expect(${REJECTS}).rejects.toMatchObject({});`,
  `const p = () => ${REJECTS};\nawait expect(p().catch(() => row)).resolves.toMatchObject(row);`,
  `async function q() { await ${REJECTS}; }\nawait q().catch(() => {});`,
  `const r = ${REJECTS}; await quiet(r); if (row) return; await r;`,
  `const s = ${REJECTS}; await quiet(s); if (!row) await s;`,
  `let t = ${REJECTS}; t = quiet(t); await t;`,
  "const errors = [new CleanAssertionError('no', { actual: row.n })];",
];

const SURE = [
  `${FAILS};`,
  `try { JSON.parse('{'); } catch {}\n${FAILS};`,
  `try { JSON.parse('{'); } catch { ${FAILS}; }`,
  `try { ${LATER} } finally { row.n = 1; }`,
  `[1].forEach(() => ${FAILS});`,
  `const within = (fn) => fn();\nwithin(() => { ${FAILS}; });`,
  `async function i() { ${LATER} }\nawait i();`,
  `async function j() { ${FAILS}; }\nreturn j();`,
  `async function k() { ${LATER} }\nreturn k();`,
  `async function l() { ${LATER} }\nasync function l2() { const done = await l(); }\nawait l2();`,
  `const page = { async m() { ${LATER} } };\nawait page.m();`,
  `async function n() { ${LATER} }\nawait Promise.all([sleep(1), n()]);`,
  `await Promise.all([1].map(async () => { ${LATER} }));`,
  `await Promise.all([1].map(async () => { ${FAILS}; }));`,
  `return sleep(1).then(() => { ${FAILS}; }).finally(() => {});`,
  `await step('pay', async () => { ${LATER} });`,
  `const o = helper(async () => { ${LATER} });\nawait o();`,
  "throw new CleanAssertionError('no ' + row.n);",
];

describe.each(RUNNERS)('under %s', (runner) => {
  const jsdom = { config: `${runner === 'jest' ? 'testEnvironment' : 'environment'}: 'jsdom'` };

  test('an assertion that a usual catcher catches loads neither the parser nor the debugger', async () => {
    const { status, events, output } = await run(runner, asTests(USUAL_CATCHERS), jsdom);
    expect([status, events], output).toEqual([0, []]);
  });

  test('one that may be caught in any other way does not turn the debugger on', async () => {
    const { status, events, output } = await run(runner, asTests(OTHER_CATCHERS));
    expect([status, events], output).toEqual([0, ['parser']]);
  });

  test.each([
    ['late', 'await expect(Promise.resolve([row.n])).resolves.toContain(2);'],
    ['after an await', LATER],
  ])('nor a helper that a test calls too, but a third file catches: %s', async (_, body) => {
    const more = {
      'checks.js': `export async function expectTwo(row) { ${body} }`,
      'retries.js': `import { expectTwo } from './checks.js';
        export async function inTry(row) { try { await expectTwo(row); } catch {} }
        export async function byCatch(row) { await expectTwo(row).catch(() => {}); }
        export const unseen = (row) => expectTwo(row).catch(() => {});`,
    };
    const source = `import { expectTwo } from './checks.js';
      import { byCatch, inTry, unseen } from './retries.js';
      ${asTests(['await inTry(row);', 'await byCatch(row);', 'await unseen(row);', 'return unseen(row);', 'await expectTwo({ n: 2 });'])}`;
    const { status, events, output } = await run(runner, source, {}, more);
    expect([status, events], output).toEqual([0, ['parser']]);
  });

  test('nor does a test that is expected to fail, that is tried again, or that has neighbours', async () => {
    const source = `${runner === 'jest' ? 'test.failing' : 'test.fails'}('is known', check);
      describe('together', () => {
        test.concurrent('first', async () => { await sleep(1); ${FAILS}; });
        test.concurrent('last', async () => { await sleep(30); ${FAILS}; });
      });
      describe('retried', () => {
        let attempts = 0;
        ${runner === 'jest' ? 'beforeAll(() => void jest.retryTimes(2));' : ''}
        test('is flaky', ${runner === 'jest' ? '' : '{ retry: 2 },'} () => { expect(row.n + attempts++).toBe(3); });
      });`;
    const { output, events } = await run(runner, source);
    expect(output).toMatch(/Tests:? +2 failed.*(?:2 passed|1 passed.*1 expected fail)/);
    expect(events).not.toContain('debugger');
  });

  test('nor a test that goes on after its timeout', async () => {
    const source = `let resume, ended;
      test('hangs', async () => { await new Promise((resolve) => (resume = resolve)); try { ${FAILS}; } finally { ended(); } }, 20);
      test('passes', () => new Promise((resolve) => { ended = resolve; resume(); }));`;
    const { output, events } = await run(runner, source);
    expect(output).toMatch(/Tests:? +1 failed.*1 passed/);
    expect(events).not.toContain('debugger');
  });

  test('nor a failure whose message has all its values', async () => {
    const bodies = [
      'const count = 5;\nexpect(count).toBe(6);',
      'expect(row).toEqual({});',
      'expect(Date.now() < 0).toBe(true);',
      'await expect(Promise.resolve(row.n)).resolves.toBeGreaterThan(1);',
    ];
    const { output, events } = await run(runner, asTests(bodies));
    expect(output).toMatch(/Tests:? +4 failed/);
    expect(events).not.toContain('debugger');
  });

  describe('an assertion that is sure to fail its test', () => {
    let output, events;
    beforeAll(async () => {
      const source = `test('hangs', () => new Promise(() => {}), 20);
        ${asTests(SURE)}
        describe('a hook', () => { beforeEach(async () => { ${LATER} }); test('has failed', () => {}); });
        test('is named', check);`;
      ({ output, events } = await run(runner, source));
    });

    test.each([...SURE.map((body, at) => [`case ${at}.`, body]), ['has failed'], ['is named']])(
      'has values: %s %s',
      (title) => {
        const report = reportOf(output, `› ${title}`);
        expect(valuesIn(report).join(), report).toMatch(/^row (?:\(in .*\) )?= \{ n: 1 \}/);
      },
    );

    test('turns the debugger on once for the file', () => {
      expect(events.filter((event) => event === 'debugger')).toHaveLength(1);
    });
  });

  test('a retried test has the values of its last attempt, in one report', async () => {
    const source = `${runner === 'jest' ? 'jest.retryTimes(2);' : ''}
      let attempts = 0;
      test('fails', () => { const state = { attempt: ++attempts }; expect(state.attempt < 0).toBe(true); });`;
    const { output } = await run(runner, source, { config: runner === 'jest' ? '' : 'retry: 2' });
    expect(output.match(/where .*|^ +The same error.*/gm)).toEqual(['where state = { attempt: 3 }']);
  });

  test('the first 100 failures of each file have values, and the ending says that there were more', async () => {
    const source =
      "test.each(Array.from({ length: 102 }, (_, n) => [{ n }]))('row %#', (row) => { expect(row.n < 0).toBe(true); });";
    const settings = { options: "{ outputFile: 'out.json' }", args: ['--maxWorkers=1'] };
    const { output, project } = await runTests(runner, { 'a.test.js': source, 'b.test.js': source }, settings);
    const { failures } = JSON.parse(project.read('out.json'));
    const without = failures.filter(({ values }) => !values.row).map(({ test }) => test.titles[0]);
    expect([failures.length, without.sort()]).toEqual([204, ['row 100', 'row 100', 'row 101', 'row 101']]);
    expect(output.match(/^Values were read for the first 100 failures/gm)).toHaveLength(1);
  });
});

test("under Jest's --detectLeaks, a failure is not taken for a leak", async () => {
  const totals = async (stock) => {
    const { output } = await run('jest', `test('fails', () => { ${FAILS}; });`, { stock, args: ['--detectLeaks'] });
    return /^Tests:.*/m.exec(output)[0];
  };
  expect(await totals(false)).toBe(await totals(true));
});
