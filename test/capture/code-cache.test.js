import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { layOutModules } from '../support/install.js';
import { createProject } from '../support/project.js';
import { configFor, markedLine, reportOf, RUNNERS } from '../support/runners.js';

const SOURCE = `test('hangs', async () => {
  await new Promise(() => {});
}, 20);
test('counts', () => {
  const row = { n: 3 };
  expect(row.n < 0).toBe(true);
});`;

const SPYING = `const fs = process.getBuiltinModule('node:fs');
const calls = [];
for (const [owner, ...names] of [
  [fs, 'openSync', 'readSync', 'writeSync', 'mkdirSync', 'renameSync', 'statSync', 'fstatSync', 'closeSync', 'readdirSync'],
  [Buffer, 'alloc', 'byteLength'],
  [Buffer.prototype, 'equals', 'subarray', 'toString'],
]) {
  for (const name of names) {
    const original = owner[name];
    owner[name] = function (...args) {
      const [, , ...callers] = new Error().stack.split('\\n');
      if (/failsite.dist/.test(callers.find((caller) => !caller.includes('(node:fs')))) calls.push(name);
      return original.apply(this, args);
    };
  }
}
afterAll(() => fs.writeFileSync('calls.txt', calls.join()));
`;

describe.each(RUNNERS)('the bytecode kept under %s', (runner) => {
  /** A project with a node_modules of its own, and so an empty cache. */
  function setUp(source = SOURCE) {
    const home = layOutModules();
    onTestFinished(() => fs.rmSync(home, { recursive: true, force: true }));
    const project = createProject({ ...configFor(runner), 'a.test.js': source }, { home });
    const folder = path.join(home, 'node_modules/.cache/failsite');
    const files = () => (fs.existsSync(folder) ? fs.readdirSync(folder) : []).map((name) => path.join(folder, name));
    return {
      project,
      folder,
      files,
      built: path.join(home, 'node_modules/failsite/dist/cjs'),
      // Each write makes a new file.
      stamps: () => files().map((file) => fs.statSync(file, { bigint: true }).ctimeNs),
      async expectWholeReport(args = [], env = {}) {
        const { output, status } = await project.run(runner, runner === 'jest' ? args : ['run', ...args], { env });
        expect(status, output).toBe(1);
        expect(output).not.toContain('failsite:');
        expect(markedLine(reportOf(output, '› hangs'))).toBe('await new Promise(() => {});');
        expect(markedLine(reportOf(output, '› counts'))).toBe('expect(row.n < 0).toBe(true);');
        return output;
      },
    };
  }

  test('is written once and then used, and replaced where it is damaged or its source has changed', async () => {
    const { built, files, stamps, expectWholeReport } = setUp();
    const first = await expectWholeReport();
    expect(first).toContain('row = { n: 3 }');
    const written = stamps();
    expect(written.length).toBeGreaterThan(3);
    expect(reportOf(await expectWholeReport(), '› counts')).toBe(reportOf(first, '› counts'));
    expect(stamps()).toEqual(written);

    const damages = [
      (bytes) => bytes.fill(0xff, 500, 1200),
      (bytes) => bytes.subarray(0, 1001),
      (bytes) => bytes.fill(0xff, (bytes.length >> 1) - 300, bytes.length >> 1),
      (bytes) => bytes.subarray(0, -2),
      () => '',
      () => 'odd',
    ];
    for (const [at, file] of files().entries())
      fs.writeFileSync(file, damages[at % damages.length](fs.readFileSync(file)));
    const damaged = stamps();
    expect(await expectWholeReport()).toContain('row = { n: 3 }');
    expect(stamps().filter((stamp, at) => stamp > damaged[at])).toHaveLength(written.length);

    for (const file of files()) fs.writeFileSync(file, damages[0](fs.readFileSync(file)));
    // What a process leaves if it is killed as it writes.
    fs.writeFileSync(`${files()[0]}.1.0`, 'half');
    await expectWholeReport();

    // Of the same length, which is all that V8 compares.
    const report = path.join(built, `${runner}-failures.js`);
    fs.writeFileSync(report, fs.readFileSync(report, 'utf8').replaceAll('"Rerun"', '"Again"'));
    expect(await expectWholeReport()).toMatch(/^Again$/m);
    expect(files()).toHaveLength(written.length);
  });

  test('serves runs with and without coverage, and with other flags of V8', async () => {
    const { project, files, stamps, expectWholeReport } = setUp();
    await expectWholeReport([], { NODE_V8_COVERAGE: path.join(project.root, 'counts') });
    expect(files()).not.toEqual([]);
    await expectWholeReport();
    await expectWholeReport(runner === 'jest' ? ['--coverage', '--coverageProvider=v8'] : ['--coverage']);
    const before = stamps();
    await expectWholeReport([], { NODE_OPTIONS: '--stack-trace-limit=12' });
    expect(stamps()).not.toEqual(before);
  });

  test.runIf(runner === 'vitest')('serves the threads pool, and is not needed by a vm pool', async () => {
    const { files, expectWholeReport } = setUp();
    await expectWholeReport(['--pool=vmThreads']);
    const withoutWorker = files().length;
    await expectWholeReport(['--pool=threads']);
    expect(files()).toHaveLength(withoutWorker + 1);
    await expectWholeReport(['--pool=threads']);
  });

  test('is done without where it is turned off or cannot be written', async () => {
    const { folder, expectWholeReport } = setUp();
    await expectWholeReport([], { NODE_DISABLE_COMPILE_CACHE: '1' });
    expect(fs.existsSync(folder)).toBe(false);
    fs.mkdirSync(path.dirname(folder), { recursive: true });
    fs.writeFileSync(folder, 'in the way');
    await expectWholeReport();
    expect(fs.readFileSync(folder, 'utf8')).toBe('in the way');
  });

  test("is read unseen by a test's spies", async () => {
    const { project, expectWholeReport } = setUp(SPYING + SOURCE);
    for (const round of ['empty', 'filled']) {
      await expectWholeReport();
      expect(project.read('calls.txt'), round).toBe('');
    }
  });
});
