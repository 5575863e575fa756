import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProject, execute } from '../support/project.js';
import { faultsOf } from '../support/rerun.js';
import { configFor, placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';

const FAILS =
  "test('fails', () => {\n  console.log('said this');\n  expect(1).toBe(2);\n});\ntest('passes', () => {});\n";
const FILES = { 'a.test.js': FAILS, 'b.test.js': "test('fine', () => { expect(1).toMatchSnapshot(); });" };
const excerpts = (output) => output.match(/3 ?\| +expect\(1\)/g) ?? [];

describe.each(RUNNERS)('under %s', (runner) => {
  test('progress, console output, snapshots, coverage and totals stay', async () => {
    const files = { ...FILES, 'c.js': 'export const c = 1;', 'c.test.js': "import './c.js'; test('c', () => {});" };
    const config = runner === 'vitest' ? 'coverage: { reportOnFailure: true }' : '';
    const { output, status } = await runTests(runner, files, { args: ['--coverage', '-u'], config });
    expect(status).toBe(1);
    for (const part of [
      /(PASS|✓) .*b\.test\.js/,
      /said this/,
      /1 (snapshot )?written/,
      /c\.js +\| +\d+/,
      /Tests:? +1 failed.*3 passed/,
    ]) {
      expect(output).toMatch(part);
    }
    if (runner === 'jest') expect(output).toMatch(/c\.js +\|[^]*Rerun[^]*Test Suites:/);
    expect(excerpts(output)).toHaveLength(1);
  });

  test('a passing run exits 0 and adds nothing', async () => {
    const { output, status } = await runTests(runner, { 'a.test.js': "test('a', () => {});" });
    expect(status).toBe(0);
    expect(output).not.toMatch(/Rerun|hidden|failsite:/);
  });

  test('verbose mode lists the tests, and a failure prints once', async () => {
    const { output } = await runTests(runner, FILES, {
      plugin: true,
      args: [runner === 'jest' ? '--verbose' : '--reporter=verbose'],
    });
    expect(output).toMatch(/✓ .*passes/);
    expect(placesIn(reportOf(output, '› fails'))).toEqual(['a.test.js:3:13']);
    expect(excerpts(output)).toHaveLength(1);
  });

  test('named beside the default reporter, nothing prints twice', async () => {
    const config = `reporters: ['default', 'failsite/${runner}']`;
    const { output } = await runTests(runner, FILES, { config, setup: runner === 'vitest' });
    expect(excerpts(output)).toHaveLength(1);
    expect(output.match(/Tests:? +1 failed/g)).toHaveLength(1);
    expect(output.match(/said this$/gm)).toHaveLength(1);
    expect(placesIn(reportOf(output, '› fails'))).toEqual(['a.test.js:3:13']);
  });

  test('the command line alone is enough, and --bail still ends with the list and totals', async () => {
    const args =
      runner === 'jest'
        ? ['--reporters=failsite/jest', '--bail', '--coverage']
        : ['--reporter=failsite/vitest', '--bail=1'];
    const { output, status } = await runTests(runner, FILES, { stock: true, args });
    expect(status).toBe(1);
    expect(output).toMatch(/at a\.test\.js:3:13[^]*Rerun [^]*Tests:? +1 failed/);
  });

  test('projects are named, and the same file gets its own line in each', async () => {
    const source = `test('fails', async () => {
      if (globalThis.SIDE === 'one' || process.env.SIDE === 'one') await Promise.reject('one');
      await Promise.reject('two');
    });`;
    const projects = ['one', 'two'].map((name) =>
      runner === 'jest'
        ? { displayName: name, globals: { SIDE: name }, setupFilesAfterEnv: ['failsite/jest/setup'] }
        : { test: { name, globals: true, env: { SIDE: name } } },
    );
    const args = runner === 'jest' ? ['-i'] : [];
    const { output } = await runTests(
      runner,
      { 'a.test.js': source },
      { config: `projects: ${JSON.stringify(projects)}`, args },
    );
    expect(placesIn(reportOf(output, '[one] a.test.js › fails'))).toEqual(['a.test.js:2:68']);
    expect(placesIn(reportOf(output, '[two] a.test.js › fails'))).toEqual(['a.test.js:3:7']);
  });

  test('a test that passes on a retry is no failure', async () => {
    const source =
      "globalThis.vi ?? jest.retryTimes(2);\nlet n = 0;\ntest('flaky', () => expect(++n).toBe(2));\ntest('broken', () => expect(1).toBe(2));";
    const { output } = await runTests(
      runner,
      { 'a.test.js': source },
      { config: runner === 'vitest' ? 'retry: 2' : '' },
    );
    expect(output.match(/^FAIL .*›.*/gm)).toEqual(['FAIL a.test.js › broken']);
  });

  test('a filter that throws gives the original text and one warning', async () => {
    const files = { 'a.test.js': FAILS, 'b.test.js': FAILS };
    const { output, status } = await runTests(runner, files, {
      options: "{ filter() { throw new Error('my bug'); } }",
    });
    expect(status).toBe(1);
    for (const file of Object.keys(files))
      expect(reportOf(output, `${file} › fails`)).toMatch(new RegExp(`${file}:3:13[^]*node_modules`));
    expect(output.match(/failsite: .*my bug/g)).toHaveLength(1);
  });

  test('a mistyped option stops the run before any test', async () => {
    const { output, status } = await runTests(runner, FILES, { options: '{ contextLine: 1 }' });
    expect(status).not.toBe(0);
    expect(output).toContain('unknown option "contextLine". Did you mean "contextLines"?');
    expect(output).not.toContain('said this');
  });

  test('FORCE_COLOR turns colour on, and the flag turns it off again', async () => {
    const env = { NO_COLOR: undefined, FORCE_COLOR: '1' };
    const [on, off] = await Promise.all([[], ['--no-color']].map((args) => runTests(runner, FILES, { env, args })));
    expect(on.output).toContain('\x1b[36ma.test.js:3:13');
    expect(reportOf(off.output, '› fails')).not.toContain('\x1b');
  });

  test('the Rerun command runs that one test, whatever its title and path', async () => {
    const title = `it's $(touch pwned) \`x\` [a-z]+ "q"\n(2)`;
    const source = `describe('a.b', () => { test(${JSON.stringify(title)}, () => { throw 1; }); test('other', () => {}); });`;
    const { output, project } = await runTests(runner, { "it's (x) [y]/a b.test.js": source, 'z.test.js': FAILS });
    const command = /^ {2}npx \w+ (.*it'.*)$/m.exec(output)[1];
    const again = await execute('sh', ['-c', `"${process.execPath}" "${project.bin(runner)}" ${command}`], {
      cwd: project.root,
    });
    expect(again.output).toMatch(/Tests:? +1 failed.{2,3}1 skipped.{1,2}\(?2/);
    expect(fs.existsSync(path.join(project.root, 'pwned'))).toBe(false);
  });

  test('watch mode reports each run afresh, from the file as it is then', async () => {
    const project = createProject({ ...configFor(runner), 'a.test.js': FAILS });
    const { PATH, HOME } = process.env;
    const args = [project.bin(runner), runner === 'jest' ? '--watchAll' : '--watch'];
    const child = spawn(process.execPath, args, { cwd: project.root, env: { PATH, HOME, NO_COLOR: '1' } });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    try {
      await expect.poll(() => output, { timeout: 90_000 }).toMatch(/at a\.test\.js:3:13[^]*(Ran all|Watching)/);
      output = '';
      project.write({ 'a.test.js': `\n${FAILS.replace('toBe(2)', 'toBe(5)')}` });
      await expect
        .poll(() => output, { timeout: 90_000 })
        .toMatch(/> 4 \| +expect\(1\)\.toBe\(5\)[^]*Tests:? +1 failed/);
      expect(output).not.toContain(':3:13');
    } finally {
      child.kill();
    }
  });
});

test('Jest: a run of many files does not repeat its failures, and an error that files share is one fault', async () => {
  const names = Array.from({ length: 22 }, (_, n) => `f${n}.test.js`);
  const files = {
    ...Object.fromEntries(names.map((name) => [name, ''])),
    'setup.js': "beforeEach(() => { throw new Error('no db'); });\ntest('a', () => {});",
  };
  const { output } = await runTests('jest', files, {
    config: "setupFilesAfterEnv: ['failsite/jest/setup', './setup.js']",
  });
  expect(output).not.toContain('Summary of all failing tests');
  expect(output.match(/^ {2}Error: no db$/gm)).toHaveLength(22);
  expect(faultsOf(output)).toEqual(['22 tests  setup.js:1:26  Error: no db']);
});

test("Vitest: another reporter's document on standard output stays whole, and has nothing of ours", async () => {
  const { stdout, stderr } = await runTests('vitest', FILES, { plugin: true, args: ['--reporter=json'] });
  expect(JSON.parse(stdout).numFailedTests).toBe(1);
  expect(stdout).not.toContain('"failsite"');
  expect(placesIn(reportOf(stderr, '› fails'))).toEqual(['a.test.js:3:13']);
});

test('Vitest: other reporters get the stacks that they would have got', async () => {
  const runs = await Promise.all(
    [true, false].map((stock) => runTests('vitest', FILES, { stock, plugin: true, args: ['--reporter=json'] })),
  );
  const [stock, ours] = runs.map(({ stdout, project }) => {
    const failed = JSON.parse(stdout).testResults.find(({ status }) => status === 'failed');
    return failed.assertionResults[0].failureMessages[0].replaceAll(project.root, '').split('\n');
  });
  // The last of the ten is Vitest's call of the test, which Node makes in its place.
  expect(ours).toEqual([...stock.slice(0, -1), expect.stringContaining('(node:internal/process/task_queues:')]);
});

test('Vitest: onStackTrace still hides frames', async () => {
  const files = {
    'h.js': 'export const h = () => expect(1).toBe(2);',
    'a.test.js': "import { h } from './h.js';\ntest('a', () => { h(); });",
  };
  const { output } = await runTests('vitest', files, {
    config: "onStackTrace: (_, { file }) => !file.endsWith('h.js')",
  });
  expect(placesIn(reportOf(output, '› a'))).toEqual(['a.test.js:2:19']);
});

test('Jest: a verbose project lists the tests of each file, and each failure prints once', async () => {
  const source = (name) =>
    `test('${name} passes', () => {});\ntest('${name} fails', () => expect('${name}').toBe(''));`;
  const files = { 'a.test.js': source('a'), 'b.test.js': source('b'), 'quiet.js': source('quiet') };
  const config = `projects: [{ verbose: true }, { testMatch: ['**/quiet.js'] }]`;
  const { output } = await runTests('jest', files, { config, args: ['-i'] });
  expect(output.match(/(?<=✓ )\w+/g).sort()).toEqual(['a', 'b']);
  expect(output.match(/^ *> 2 \|/gm)).toHaveLength(3);
});
