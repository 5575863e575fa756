// When values are read, where they go, and that reading them changes nothing.
import { describe, expect, test } from 'vitest';
import { createProject } from '../../support/project.js';
import { configFor, reportOf, RUNNERS, runTests } from '../../support/runners.js';
import { valuesIn } from './cases.js';

const FILES = {
  'off.cjs': "process.env.FAILSITE_VALUES = '0';",
  'a.test.js':
    "test('fails', () => {\n  const cart = { card: '4111', lines: [] };\n  expect(cart.lines.length + cart.card.length).toBe(1);\n});",
};
const VALUES = ['cart.lines = []', "cart.card = '4111'"];
const REDACT = "transform: ({ values }) => ({ values: values && { ...values, 'cart.card': '…' } })";

describe.each(RUNNERS)('under %s', (runner) => {
  const valuesWith = async (settings, files = FILES) =>
    valuesIn(reportOf((await runTests(runner, files, settings)).output, '› fails'));

  test.each([
    ['values: false', { options: '{ values: false }' }, []],
    ['FAILSITE_VALUES=0', { options: '{ values: true }', env: { FAILSITE_VALUES: '0' } }, []],
    ['a transform', { options: '{ transform: ({ message }) => message }' }, []],
    ['a transform that asks for them', { options: `{ ${REDACT}, values: true }` }, [VALUES[0], 'cart.card = …']],
    ['track: false', { options: '{ track: false }' }, VALUES],
    ['the plugin', { plugin: true }, VALUES],
    [
      "FAILSITE_VALUES=0 in the tests' own environment",
      { config: runner === 'jest' ? "setupFiles: ['./off.cjs']" : "env: { FAILSITE_VALUES: '0' }" },
      [],
    ],
    ["someone's own debugger", { env: { NODE_OPTIONS: '--inspect=127.0.0.1:0' } }, []],
  ])('with %s', async (_, settings, expected) => expect(await valuesWith(settings)).toEqual(expected));

  test.each([
    ['node:inspector', '1'],
    ['node:inspector', 'all'],
    ['node:inspector/promises', '1'],
  ])("a test's own debugger from %s sees no pause, with FAILSITE_VALUES=%s", async (module, mode) => {
    const opening = `import { Session } from '${module}';
      const session = new Session();
      let pauses = 0;
      const open = () => {
        session.connect();
        const enabled = session.post('Debugger.enable');
        session.on('Debugger.paused', () => pauses++);
        return enabled;
      };
      const watched = async () => {
        const row = { n: 1 };
        await Promise.allSettled([(async () => expect(row.n).toBe(2))()]);
        expect(pauses).toBe(0);
      };`;
    const files = {
      'early.test.js': `${opening}\nopen();\ntest('sees none', watched);\nafterAll(() => session.disconnect());`,
      'a.test.js': `${opening}
        test('sees none', async () => { await open(); await watched(); session.disconnect(); });
        test('turns it off', async () => { await open(); await watched(); await session.post('Debugger.disable'); });
        ${FILES['a.test.js']}`,
    };
    const { output } = await runTests(runner, files, { env: { FAILSITE_VALUES: mode } });
    expect(output).toMatch(/Tests:? +1 failed.*3 passed/);
    expect(valuesIn(reportOf(output, '› fails'))).toEqual(VALUES);
  });

  test('a bad FAILSITE_VALUES stops the run with a clear error', async () => {
    const { output, status } = await runTests(runner, FILES, { env: { FAILSITE_VALUES: 'some' } });
    expect(status).not.toBe(0);
    expect(output).toContain("FAILSITE_VALUES must be 0, 1 or all, but is 'some'");
  });

  test('they are in compact output, annotations and the JSON file', async () => {
    const options = "{ compact: true, outputFile: 'out.json' }";
    const { output, project } = await runTests(runner, FILES, { options, env: { GITHUB_ACTIONS: 'true' } });
    expect(output).toMatch(/^where cart\.lines = \[\]$/m);
    expect(output).toMatch(/^::error .*%0Awhere cart\.lines = \[\]%0A/m);
    expect(JSON.parse(project.read('out.json')).failures[0].values).toEqual({
      'cart.lines': '[]',
      'cart.card': "'4111'",
    });
  });

  test("'all' gives those of a crash too", async () => {
    const files = {
      'cart.js': 'export function total(cart) {\n  const { lines } = cart;\n  return lines.length;\n}',
      'a.test.js': `import assert from 'node:assert';
        import { total } from './cart.js';
        test('crashes', () => { total({ items: [1] }); });
        test('asserts', async () => { const list = await [1]; assert(list.includes(2)); });
        test('passes', () => { debugger; expect(() => total({})).toThrow(); });`,
    };
    const [all, usual] = await Promise.all(
      [{ FAILSITE_VALUES: 'all' }, {}].map((env) => runTests(runner, files, { env })),
    );
    expect(valuesIn(reportOf(all.output, '› crashes'))).toEqual(['cart (in total) = { items: [1] }']);
    expect(valuesIn(reportOf(all.output, '› asserts'))).toEqual(['list = [1]']);
    expect(all.output).toMatch(/Tests:? +2 failed.*1 passed/);
    expect(usual.output.match(/where .*/g)).toEqual(['where list = [1]']);
  });

  test('each row of a table has its own, and chai has them too', async () => {
    const source = `const { expect: chai } = ${runner === 'jest' ? "require('chai')" : "await import('chai')"};
      test.each([['a'], ['b']])('row %s', (word) => { chai(word.length > 1).to.equal(true); });`;
    const config = runner === 'jest' ? 'transformIgnorePatterns: []' : '';
    const { output } = await runTests(runner, { 'a.test.js': source }, { config });
    expect(reportOf(output, '› row a')).toMatch(/where word = 'a'[^]* row b\n +where word = 'b'\n/);
  });

  test('a helper that hides its arguments has none', async () => {
    const source = `import { helper } from 'failsite';
      const logIn = helper((word) => { expect(word.length > 9).toBe(true); }, { values: false });
      test('fails', () => { const given = 'made-up'; logIn(given); });`;
    expect(await valuesWith({}, { 'a.test.js': source })).toEqual([]);
  });

  test('a variable that V8 has optimised away is not shown as undefined', async () => {
    const source = `const list = Array.from({ length: 1e6 }, (_, n) => ({ n }));
      const last = (n) => n < 999999 || expect(n < 0).toBe(true);
      test('fails', () => { for (const row of list) { const count = row.n + 0; last(count); } });`;
    const values = await valuesWith({}, { 'a.test.js': source });
    expect(values).toContain('n (in last) = 999999');
    expect(values.join()).not.toContain('undefined');
  });

  test('Error.captureStackTrace gives the same stacks, and nothing is kept alive', async () => {
    const source = `import v8 from 'node:v8';
      import vm from 'node:vm';
      v8.setFlagsFromString('--expose-gc');
      const gc = vm.runInNewContext('gc');
      let held;
      test('fails', () => { const big = { ok: false }; held = new WeakRef(big); expect(big.ok).toBe(true); });
      test('lets go', async () => { await new Promise((done) => setTimeout(done, 5)); gc(); expect(held.deref()).toBeUndefined(); });
      test('stacks', () => {
        function take(above) { const holder = {}; Error.captureStackTrace(holder, above); return holder.stack.split('\\n')[1]; }
        for (const above of [undefined, null, take.bind(null), new Proxy(take, {})]) expect(take(above)).toMatch(/a\\.test\\.js:9:/);
        expect(take(take)).toMatch(/a\\.test\\.js:11:/);
        expect([Error.captureStackTrace.name, Error.captureStackTrace.length]).toEqual(['captureStackTrace', 2]);
      });`;
    const { output } = await runTests(runner, { 'a.test.js': source });
    expect(output).toContain('where big = { ok: false }');
    expect(output).toMatch(/Tests:? +1 failed.*2 passed/);
  });
});

test('they survive a blob report, unless the merge turns them off', async () => {
  const project = createProject({ ...configFor('vitest', { plugin: true }), ...FILES });
  await project.run('vitest', ['run', '--reporter=blob']);
  const merged = async (env) =>
    valuesIn(reportOf((await project.run('vitest', ['run', '--merge-reports'], { env })).output, '› fails'));
  expect(await merged({})).toEqual(VALUES);
  expect(await merged({ FAILSITE_VALUES: '0' })).toEqual([]);
});

test('under Vitest, each failure of expect.soft has its own values', async () => {
  const code = `test('fails', () => {
  const [tea, jam] = [{ count: 1 }, { count: 1, size: 'large' }];
  expect.soft(tea.count).toBe(2);
  expect.soft(jam.count).toBe(2);
  throw new Error('closed');
});`;
  const options = "{ values: 'all', outputFile: 'out.json' }";
  const valuesWith = async (env) => {
    const { project } = await runTests('vitest', { 'a.test.js': code }, { options, env });
    return JSON.parse(project.read('out.json')).failures.map(({ values }) => values);
  };
  const expected = [{ tea: '{ count: 1 }' }, { jam: "{ count: 1, size: 'large' }" }, {}];
  expect(await valuesWith()).toEqual(expected);
  expect(await valuesWith({ FAILSITE_VALUES: '1' })).toEqual(expected);
});

test.each(['1', 'all'])(
  "under Vitest with FAILSITE_VALUES=%s, expect.soft never gets another's values",
  async (mode) => {
    const files = {
      'a.test.js': `test.concurrent.for([{ name: 'ada', ms: 200 }, { name: 'bo', ms: 10 }])('$name', async (user, { expect }) => {
      expect.soft(user.name.length > 10).toBe(true);
      await new Promise((resolve) => setTimeout(resolve, user.ms));
    });`,
      'b.test.js': `const check = (row) => expect.soft(row.id > 10).toBe(true);
    test('rows', () => {
      for (const id of [1, 2]) check({ id });
      check({ id: 3 });
    });`,
    };
    const settings = { options: "{ outputFile: 'out.json' }", env: { FAILSITE_VALUES: mode } };
    const { failures } = JSON.parse((await runTests('vitest', files, settings)).project.read('out.json'));
    const valuesOf = (file) =>
      failures.filter(({ test }) => test.file === file).map(({ values }) => Object.values(values));
    const [ada, bo] = valuesOf('a.test.js');
    // Concurrent tests have values only with 'all'.
    expect([ada[0], bo[0]]).toEqual(mode === 'all' ? ["'ada'", "'bo'"] : [undefined, undefined]);
    expect(valuesOf('b.test.js')).toHaveLength(3);
    for (const [at, values] of valuesOf('b.test.js').entries()) expect(values).toContain(`{ id: ${at + 1} }`);
  },
);

test.each(RUNNERS)("under %s with 'all', a recursion that throws again at each level still passes", async (runner) => {
  const code = `function descend(depth) {
    try { if (depth === 2000) throw new Error('bottom'); descend(depth + 1); } catch (error) { throw error; }
  }
  test('passes', () => expect(() => descend(0)).toThrow('bottom'), 30000);
  test('fails', () => { const cart = { lines: null }; cart.lines.push(1); });`;
  const { output } = await runTests(runner, { 'a.test.js': code }, { env: { FAILSITE_VALUES: 'all' } });
  expect(output).toMatch(/1 failed[,| ]+1 passed/);
  expect(valuesIn(reportOf(output, '› fails'))).toEqual(['cart = { lines: null }']);
});
