// Mocha and node:test, which share their ways of declaring a test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { beforeAll, describe, expect, test } from 'vitest';
import { valuesIn } from '../capture/values/cases.js';
import { projectFor } from '../support/other-runners.js';
import { commandsOf, faultsOf } from '../support/rerun.js';
import { FOREIGN_FRAME, markedLine, placesIn, reportOf } from '../support/runners.js';

const APP = `exports.total = (line) => line.price.cents;
exports.slow = () => new Promise((resolve) => setTimeout(resolve, 1500));
exports.decline = () => new Promise((_, reject) => setTimeout(() => reject(new Error('declined')), 5));
exports.checkAge = (user) => require('node:assert').ok(user.age > 0);`;

const HEAD = {
  mocha: '',
  'node-test': `const { after, before, beforeEach, describe, it } = require('node:test');`,
};
const fileFor = (runner, body) =>
  `${HEAD[runner]} const assert = require('node:assert/strict'); const app = require('../app.js');\n${body}`;

const suiteFor = (runner) => `describe('shop', () => {
  it('has values', () => {
    const job = { ok: false, why: 'late' };
    assert.equal(job.ok, true);
  });
  it('differs', () => assert.deepEqual({ a: [{ b: 1 }] }, { a: [{ b: 2 }] }));
  it('calls a helper', () => {
    app.checkAge({ age: 0 });
  });
  it('crashes (1 + 1)', () => app.total({}));
  it('crashes (1 + 1) again', () => app.total({}));
  it('is declined', async () => {
    await app.decline();
  });
  it('passes', () => {});
});
describe('seeded', () => {
  before(() => { throw new Error('no seed'); });
  it('one', () => {});
});
describe('opened', () => {
  beforeEach(() => { throw new Error('no door'); });
  it('two', () => {});
});
it('times out', ${runner === 'mocha' ? '' : '{ timeout: 50 }, '}async () => {
  await null;
  await app.slow();
})${runner === 'mocha' ? '.timeout(50)' : ''};`;

const projectOf = (runner, body, more) =>
  projectFor(runner, { 'app.js': APP, 'test/a.test.js': fileFor(runner, body), ...more });
const totalsOf = (output) => output.match(/^ *\d+ (?:passing|failing|pending)|^ℹ (?!duration).*/gm);

describe.each([
  ['mocha', 'in one process', []],
  ['mocha', 'in parallel', ['--parallel', '--jobs=2']],
  ['node-test', 'with a process for each file', []],
  ['node-test', 'in one process'],
])('under %s, %s', (runner, _, args) => {
  let project, output, status, stock;
  // Every version of Node runs a file that it is given in its own process.
  const run = ({ reporter = `failsite/${runner}`, env } = {}) =>
    args
      ? project.test({ args, env, reporter })
      : project.node(['--test-reporter', reporter || 'spec', 'test/a.test.js'], { env });
  beforeAll(async () => {
    project = projectOf(runner, suiteFor(runner));
    [{ output, status }, stock] = await Promise.all([run(), run({ reporter: '' })]);
  });

  test.each([
    ['has values', ['test/a.test.js:5:12']],
    ['calls a helper', ['app.js:4:53', 'test/a.test.js:9:9']],
    ['crashes (1 + 1)', ['app.js:1:38', 'test/a.test.js:11:35']],
    ['is declined', ['app.js:3:76', 'test/a.test.js:14:5']],
    ['times out', ['app.js:2:22', 'test/a.test.js:28:3']],
    ['seeded', ['test/a.test.js:19:24']],
    ['opened › two', ['test/a.test.js:23:28']],
  ])('%s has its exact frames', (title, places) => {
    expect(placesIn(reportOf(output, `› ${title}`))).toEqual(places);
  });

  test('a report has the values, the differences, the waiting line and the hook', () => {
    expect(valuesIn(reportOf(output, '› has values'))).toEqual(["job = { ok: false, why: 'late' }"]);
    expect(reportOf(output, '› differs')).toContain('a[0].b  received 1, expected 2');
    expect(reportOf(output, '› times out')).toContain('timed out after 50 ms while waiting here');
    expect(markedLine(reportOf(output, '› times out'))).toBe('await app.slow();');
    expect(reportOf(output, '› seeded')).toMatch(/In the (?:"before all"|before) hook/);
  });

  test("one fault prints once, and the progress, totals and exit code are the runner's", () => {
    expect(output.match(/Cannot read properties of undefined \(reading/g)).toHaveLength(1);
    expect(faultsOf(output)).toContainEqual(expect.stringMatching(/^2 tests +app\.js:1:38 /));
    expect(output).toMatch(/✔ passes/);
    expect(output).not.toMatch(FOREIGN_FRAME);
    expect([status, totalsOf(output)]).toEqual([stock.status, totalsOf(stock.output)]);
  });

  // Node 20 cannot pick a test by its full name. test/compat has the later versions.
  test.skipIf(runner === 'node-test' && process.version.startsWith('v20.'))(
    "each fault's command fails in that way alone",
    async () => {
      const full = (await run({ env: { FAILSITE_TRACE: 'full' } })).output;
      const titlesFor = async (word) => {
        const again = await project.shell(commandsOf(full).find((command) => command.includes(word)));
        return again.output.match(/(?<=^FAIL test\/a\.test\.js › ).*/gm);
      };
      expect(await titlesFor('crashes')).toEqual(['shop › crashes (1 + 1) (the same error in 2 tests)']);
      expect(await titlesFor('seeded')).toEqual(['seeded']);
      expect(await titlesFor('opened')).toEqual(['opened › two']);
    },
  );
});

describe.each(['mocha', 'node-test'])('under %s', (runner) => {
  const FAILING = `it('pays', () => assert.equal('token=' + 'abc', ''));`;

  test('a file of options gives compact output, a transform, annotations and outputFile', async () => {
    const project = projectOf(runner, FAILING, {
      'reporter.cjs': `module.exports = require('failsite/${runner}').createReporter({
        compact: true, outputFile: 'out.json', transform: ({ message }) => ({ message: message.replaceAll('abc', '…'), diff: '' }),
      });`,
    });
    const { output } = await project.test({ reporter: './reporter.cjs', env: { GITHUB_ACTIONS: 'true' } });
    expect(output).toMatch(/^FAIL test\/a\.test\.js:2:25 pays$/m);
    expect(output).toMatch(/^::error file=test\/a\.test\.js,line=2,col=25/m);
    expect(output + project.read('out.json')).not.toContain('token=abc');
    expect(JSON.parse(project.read('out.json')).failures).toMatchObject([{ site: { line: 2 } }]);
  });

  test('with setup: false, the site is still there', async () => {
    const reporter = `module.exports = require('failsite/${runner}').createReporter({ setup: false });`;
    const { output } = await projectOf(runner, suiteFor(runner), { 'reporter.cjs': reporter }).test({
      reporter: './reporter.cjs',
    });
    expect(placesIn(reportOf(output, '› calls a helper'))).toEqual(['app.js:4:53', 'test/a.test.js:9:9']);
    expect(reportOf(output, '› times out')).toContain("this is the test's declaration");
  });

  test("in a callback, an assertion is the test's own and a crash is said to be uncaught", async () => {
    const params = runner === 'mocha' ? 'done' : '_, done';
    const body = `it('asserts', (${params}) => void setImmediate(() => { assert.equal(1, 2); done(); }));
      it('crashes', (${params}) => void setImmediate(() => { app.total({}); done(); }));`;
    const { output } = await projectOf(runner, body).test();
    expect(reportOf(output, '› asserts')).not.toContain('uncaught');
    expect(reportOf(output, '› crashes')).toContain('it is an uncaught exception');
  });

  test('an error that assert.rejects did not expect shows where it was thrown', async () => {
    const body = `it('rejects', () => assert.rejects(async () => app.total({}), { code: 'E_PRICE' }));`;
    const report = reportOf((await projectOf(runner, body).test()).output, '› rejects');
    expect(report).toMatch(/Caused by: TypeError: Cannot read.*\n +at .*app\.js:1:38/);
  });

  test("a run that passes prints just what the runner's does, and its tests see nothing of ours", async () => {
    const project = projectOf(
      runner,
      `it('passes', async () => {
        await null;
        console.log(process.env.NODE_OPTIONS, /failsite.dist/.test(new Error().stack));
        try { assert.equal(1, 2); } catch (error) { console.log(Object.keys(error).join()); }
      });`,
    );
    const env = { NODE_OPTIONS: '--no-deprecation' };
    const [ours, stock] = await Promise.all([project.test({ env }), project.test({ env, reporter: '' })]);
    const timeless = ({ output }) => output.replace(/ ?\([\d.]+m?s\)|(?<=duration_ms).*/g, '');
    expect([ours.status, timeless(ours)]).toEqual([0, timeless(stock)]);
  });

  test('in watch mode, each run has its own report', async () => {
    const project = projectOf(runner, `it('first', () => assert.ok(0));`);
    const start =
      runner === 'mocha'
        ? [project.bin('mocha'), '--reporter=failsite/mocha']
        : ['--test', '--test-reporter=failsite/node-test'];
    const env = { PATH: process.env.PATH, NO_COLOR: '1', NODE_PATH: `${project.root}/../node_modules` };
    const child = spawn(process.execPath, [...start, '--watch'], { cwd: project.root, env });
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    try {
      await expect.poll(() => output, { timeout: 60_000 }).toContain('FAIL test/a.test.js › first');
      const rewritten = () => {
        project.write({
          'test/a.test.js': fileFor(runner, `it('second', () => { const row = { n: 0 }; assert.ok(row.n); });`),
        });
        return output;
      };
      // The watcher may not be ready for the first change.
      await expect.poll(rewritten, { timeout: 60_000, interval: 3_000 }).toContain('where row = { n: 0 }');
      expect(output.slice(output.indexOf('› second'))).not.toContain('› first');
    } finally {
      child.kill('SIGKILL');
      await once(child, 'exit');
    }
  });
});

describe('under Mocha alone', () => {
  test('options come from --reporter-option, and a bad one stops the run', async () => {
    const project = projectOf('mocha', `it('crashes', () => app.total({}));`);
    const { output } = await project.test({ args: ['--reporter-option', 'trace=site,contextLines=0,values=false'] });
    expect(placesIn(reportOf(output, '› crashes'))).toEqual(['test/a.test.js:2:25']);
    const bad = await project.test({ args: ['-O', 'trase=site'] });
    expect([bad.status, bad.output]).toEqual([1, expect.stringContaining('Did you mean "trace"?')]);
  });

  test('callbacks, retries and hooks that never call `done` are told apart', async () => {
    const { output } = await projectOf(
      'mocha',
      `it('in a callback', (done) => { setTimeout(() => { assert.equal(1, 2); done(); }); });
      it('is retried', function () { this.retries(2); const row = { n: 1 }; assert.ok(row.n > 1); });
      describe('db', () => {
        before(function (done) { this.timeout(20); });
        it('reads', () => {});
      });`,
    ).test();
    expect(reportOf(output, '› in a callback')).not.toContain('did not throw');
    expect(valuesIn(reportOf(output, '› is retried'))).toEqual(['row = { n: 1 }']);
    expect(placesIn(reportOf(output, '› db'))).toEqual(['test/a.test.js:5:9']);
    expect(reportOf(output, '› db')).toContain('Its `done` callback was not called in time.');
  });

  test('a root hook is named, and a diff that Mocha would not draw is left out', async () => {
    const body = `it('gets', () => { throw Object.assign(new Error('got bye'), { showDiff: true, actual: {}, expected: 'hi' }); });`;
    const hooks = { 'hooks.js': `exports.mochaHooks = { afterAll() { throw new Error('no db'); } };` };
    const { output } = await projectOf('mocha', body, hooks).test({ args: ['-r', './hooks.js'] });
    expect(output).toMatch(/^FAIL "after all" hook: afterAll/m);
    expect(reportOf(output, '› gets')).not.toContain('Received');
  });

  test.each([
    ['in one process', [], 'FAIL "after all" hook in "{root}"'],
    ['in parallel', ['--parallel', '--jobs=2'], 'FAIL spec/deep/b.js'],
  ])("%s, a root hook's command fails in that way again", async (_, args, header) => {
    const project = projectFor('mocha', {
      'spec/a.js': `describe('a', () => it('passes', () => {}));`,
      'spec/deep/b.js': `describe('b', () => it('passes', () => {}));\nafter(() => { throw new Error('leak'); });`,
    });
    const { output } = await project.test({ args: ['spec', '--recursive', ...args] });
    const again = await project.shell(commandsOf(output)[0]);
    expect(output.match(/^FAIL .*/gm)).toEqual([header]);
    expect([again.status, again.output]).toEqual([1, expect.stringContaining('at spec/deep/b.js:2:21')]);
  });

  test('in parallel, each file that does not load is named, and has a command', async () => {
    const project = projectOf('mocha', 'app.total({});', {
      'test/b.test.js': `it('passes', () => {});`,
      'test/c-helper.js': 'exports.hasNoTests = true;',
      'test/d.test.mjs': `import '../config.mjs';`,
      'config.mjs': `throw new RangeError('no port');`,
    });
    const { output, status } = await project.test({ args: ['--parallel', '--jobs=2'] });
    expect([status, output.match(/^FAIL .*/gm)]).toEqual([2, ['FAIL test/a.test.js', 'FAIL test/d.test.mjs']]);
    expect(totalsOf(output)).toEqual(['  1 passing', '  2 failing']);
    expect(placesIn(reportOf(output, 'a.test.js'))).toEqual(['app.js:1:38', 'test/a.test.js:2:5']);
    expect(reportOf(output, 'd.test.mjs')).toContain('RangeError: no port');
    expect((await project.shell(commandsOf(output)[1])).output).toContain('RangeError: no port');
  });

  test('in parallel, failures are in the order of the files, whichever ends first', async () => {
    const waits = `it('is late', async () => {
      while (!require('node:fs').existsSync('done')) await new Promise((resolve) => setTimeout(resolve, 20));
      assert.fail('late');
    }).timeout(0);`;
    const { output } = await projectOf('mocha', waits, {
      'test/b.test.js': `it('is early', () => { throw new Error('early'); });`,
      // Its worker takes it only after it has sent the results of the one before.
      'test/c.test.js': `it('lets the first go on', () => require('node:fs').writeFileSync('done', ''));`,
    }).test({ args: ['--parallel', '--jobs=2'] });
    expect(output).toMatch(/1\) is early[^]*2\) is late/);
    expect(output.match(/(?<=^FAIL .* › ).*/gm)).toEqual(['is late', 'is early']);
  });

  test("in parallel, a module's syntax error keeps its name, and lists no frame of Node's loader", async () => {
    const files = { 'test/a.test.mjs': 'const a = ;', 'test/b.test.js': `it('passes', () => {});` };
    const { output } = await projectFor('mocha', files).test({ args: ['--parallel', '--jobs=2'] });
    expect(reportOf(output, 'a.test.mjs')).toBe("  SyntaxError: Unexpected token ';'");
    expect(commandsOf(output)).toEqual(['npx mocha test/a.test.mjs --parallel --reporter=failsite/mocha']);
  });

  test('in parallel, a reporter around ours may link the objects that workers send', async () => {
    const project = projectOf('mocha', `it('passes', () => {});\nit('crashes', () => app.total({}));`, {
      'reporter.cjs': `const Ours = require('failsite/mocha').createReporter();
        module.exports = function (runner, options) { return new Ours(runner.linkPartialObjects(true), options); };`,
    });
    const { output } = await project.test({ reporter: './reporter.cjs', args: ['--parallel', '--jobs=2'] });
    expect(totalsOf(output)).toEqual(['  1 passing', '  1 failing']);
    expect(placesIn(reportOf(output, '› crashes'))).toEqual(['app.js:1:38', 'test/a.test.js:3:25']);
  });

  test("a command loads the file whose hook runs for other files' tests, but none for a plugin's or a suite's", async () => {
    const files = {
      'test/0-setup.js': `before(() => { globalThis.db = { ok: false }; });`,
      'test/b.test.js': `describe('b', () => { before(() => {}); it('passes', () => {}); });`,
      'hooks.js': `exports.mochaHooks = { beforeAll() { globalThis.db = { ok: false }; } };`,
    };
    const project = projectOf('mocha', `it('reads', () => assert.ok(db.ok));\nit('passes', () => {});`, files);
    const again = await project.shell(commandsOf((await project.test()).output)[0]);
    expect([totalsOf(again.output), again.output]).toEqual([
      ['  0 passing', '  1 failing'],
      expect.stringContaining('evaluated to a falsy value'),
    ]);
    const withPlugin = await project.test({ args: ['-r', './hooks.js', '--ignore=test/0-setup.js'] });
    expect(commandsOf(withPlugin.output)[0]).toContain('npx mocha test/a.test.js -g');
  });

  test('with --fail-hook-affected-tests, a hook and the tests that it kept from running are one fault', async () => {
    const body = `describe('db', () => { beforeEach(() => app.total({})); it('one', () => {}); it('two', () => {}); });`;
    const { output } = await projectOf('mocha', body).test({ args: ['--fail-hook-affected-tests'] });
    expect(faultsOf(output)).toEqual([expect.stringMatching(/^2 tests +app\.js:1:38 /)]);
    expect(commandsOf(output)[0]).toContain('--fail-hook-affected-tests');
  });

  test('a failed `beforeEach` does not keep later tests from having values', async () => {
    const body = `describe('door', () => { beforeEach(() => app.total({})); it('opens', () => {}); });
      describe('later', () => it('has values', () => { const row = { n: 0 }; assert.ok(row.n); }));`;
    const { output } = await projectOf('mocha', body).test();
    expect(valuesIn(reportOf(output, '› has values'))).toEqual(['row = { n: 0 }']);
  });

  test('a command keeps the flag that made the test fail', async () => {
    const project = projectOf('mocha', `it('is sync', () => {});`);
    const again = await project.shell(commandsOf((await project.test({ args: ['-A'] })).output)[0]);
    expect(totalsOf(again.output)).toEqual(['  0 passing', '  1 failing']);
  });

  test("a command keeps its pattern where the config's spec would add other files", async () => {
    const project = projectOf('mocha', `it('one', () => app.total({}));\nit('two', () => app.total({}));`, {
      '.mocharc.json': '{ "spec": "test" }',
      'test/b.test.js': `it('other', () => {});`,
    });
    const again = await project.shell(commandsOf((await project.test()).output)[0]);
    expect(totalsOf(again.output)).toEqual(['  0 passing', '  2 failing']);
  });
});

describe('under node:test alone', () => {
  const SUBTESTS = `it('parent', { timeout: 1000 }, async (t) => {
  await t.test('has values', () => {
    const row = { sku: 'milk' };
    assert.ok(row.sku === 'tea');
  });
  await t.test('times out', { timeout: 50 }, async () => {
    await app.slow();
  });
});
it('waits itself', { timeout: 100 }, async (t) => {
  await t.test('passes', () => {});
  await app.slow();
});
it('is not done yet', { todo: true }, () => assert.ok(0));
it('other', () => {});`;

  test('a subtest has its own site, values and waiting line, and its parent keeps its own', async () => {
    const project = projectOf('node-test', SUBTESTS);
    const { output } = await project.test();
    expect(placesIn(reportOf(output, '› parent › has values'))).toEqual(['test/a.test.js:5:12']);
    expect(valuesIn(reportOf(output, '› parent › has values'))).toEqual(["row = { sku: 'milk' }"]);
    expect(placesIn(reportOf(output, '› parent › times out')).at(-1)).toBe('test/a.test.js:8:5');
    expect(placesIn(reportOf(output, '› waits itself')).at(-1)).toBe('test/a.test.js:13:3');
    expect(output).toMatch(/^WARN test\/a\.test\.js › is not done yet$/m);
    expect(output).not.toMatch(/^FAIL .*› parent$/m);
    const again = await project.shell(commandsOf(output)[0]);
    expect(again.output).toContain('FAIL test/a.test.js › parent › has values');
  });

  test('a test that nothing will ever resume shows where it is stuck', async () => {
    const body = `const never = () => new Promise(() => {});\nit('hangs', { timeout: 500 }, async () => {\n  await never();\n});`;
    const { output } = await projectOf('node-test', body).test();
    expect(placesIn(reportOf(output, '› hangs'))).toEqual(['test/a.test.js:2:21', 'test/a.test.js:4:3']);
  });

  test('a test that waits for a mocked timer is told so', async () => {
    const body = `it('sleeps', { timeout: 500 }, async (t) => { t.mock.timers.enable(); await app.slow(); });`;
    const { output } = await projectOf('node-test', body).test();
    expect(reportOf(output, '› sleeps')).toContain('Fake timers are on: advance them, or use real timers.');
  });

  test('a suite that times out shows the line of its running test, or of its hook', async () => {
    const body = `const forever = () => new Promise(() => {}); const timer = setInterval(() => {}, 1000); after(() => clearInterval(timer));
describe('runs', { timeout: 100 }, () => {
  it('slow', async () => { await forever(); });
  it('later', () => {});
});
describe('opens', () => {
  before(async () => { await forever(); }, { timeout: 50 });
  it('one', () => {});
});`;
    const { output } = await projectOf('node-test', body).test();
    expect(placesIn(reportOf(output, '› runs')).at(-1)).toBe('test/a.test.js:4:28');
    expect(placesIn(reportOf(output, '› opens')).at(-1)).toBe('test/a.test.js:8:24');
  });

  // From Node 24, such a run hangs, with any reporter.
  test.skipIf(parseInt(process.versions.node) >= 24)(
    'tests that never started are listed last, with no hint of timers, and their command runs the file',
    async () => {
      const body = `it('hangs', (t) => { t.mock.timers.enable(); return app.slow(); });\nit('one', () => {}); it('two', () => {});`;
      const { output } = await projectOf('node-test', body).test();
      expect(faultsOf(output)).toEqual([
        expect.stringMatching(/^1 test /),
        expect.stringMatching(/^2 tests .* never started$/),
      ]);
      expect(reportOf(output, '› one')).not.toContain('Fake timers');
      expect(commandsOf(output).at(-1)).toBe('node --test --test-reporter=failsite/node-test test/a.test.js');
    },
  );

  test("a report says which of node:assert's values is the actual one", async () => {
    const body = `it('is equal', () => assert.equal(1 + 1, 3));\nit('is set', () => assert.ok([].at(0)));`;
    const { output } = await projectOf('node-test', body).test();
    expect(reportOf(output, '› is equal')).toContain('{ actual: 2, expected: 3 }');
    expect(reportOf(output, '› is set')).toContain('{ actual: undefined }');
  });

  test("a file's failure is put down to the error that ended it, and never to one that was only logged", async () => {
    const logs = `console.error(new Error('handled'));`;
    const { output } = await projectOf(
      'node-test',
      `${logs} it('leaves', () => void setTimeout(() => app.total({}), 50));`,
      {
        'test/b.test.js': `${logs} process.exitCode = 2;`,
        'test/c.test.js': `${logs}\nthrow Object.assign(new Error('no config', { cause: new Error('no disk') }), { port: 5 });`,
      },
    ).test();
    expect(output.slice(output.indexOf('\nFAIL '))).not.toMatch(/Error: handled/);
    expect(reportOf(output, 'a.test.js')).toContain('Cannot read properties of undefined');
    expect(reportOf(output, 'b.test.js')).toContain('The process ended with the exit code 2.');
    expect(reportOf(output, 'c.test.js')).toMatch(/Error: no config\n +\{ port: 5 \}[^]*Caused by: Error: no disk/);
  });

  test('tests that never started share one report', async () => {
    const body = `describe('all', { timeout: 50 }, () => { it('slow', () => app.slow()); it('one', () => {}); it('two', () => {}); });
      it('waits for done', { timeout: 50 }, (_, done) => void app.slow());`;
    const { output } = await projectOf('node-test', body).test();
    expect(output).not.toMatch(/^FAIL .*› two/m);
    expect(reportOf(output, '› waits for done')).toContain('Its `done` callback was not called in time.');
  });

  test('a file that crashes, does not parse or exits is reported', async () => {
    const files = {
      'test/d.test.js': 'function open() {',
      'test/b.test.js': 'const = 1;',
      'test/c.test.js': 'process.exit(3);',
    };
    const { output, status } = await projectOf('node-test', 'app.total({});', files).test();
    expect(placesIn(reportOf(output, 'a.test.js'))).toEqual(['app.js:1:38', 'test/a.test.js:2:5']);
    expect(placesIn(reportOf(output, 'b.test.js'))).toEqual(['test/b.test.js:1:1']);
    expect(reportOf(output, 'c.test.js')).toContain('The process ended with the exit code 3.');
    expect(reportOf(output, 'd.test.js')).toContain('SyntaxError: Unexpected end of input');
    expect([status, output]).toEqual([1, expect.not.stringContaining('node:internal')]);
  });
});
