// One entry for one cause, and an ending whose lines each say something.
import { beforeAll, describe, expect, test } from 'vitest';
import { valuesIn } from '../capture/values/cases.js';
import { commandsOf, faultsOf } from '../support/rerun.js';
import { FOREIGN_FRAME, placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';

const SERVER = `const render = (page) => page.layout.name;
export function handle(path) {
  try {
    return { status: 200, body: render({ path }) };
  } catch (error) {
    console.error(error);
    return { status: 500 };
  }
}`;
const pages = (...names) =>
  `import { handle } from './server.js';\n${names.map((name, at) => `test('${name}', () => expect(handle('/').status).toBe(${200 + at}));`).join('\n')}`;
const linesIn = (output) => output.split('\n').filter((line) => line.trim());

describe.each(RUNNERS)('under %s', (runner) => {
  const run = (files, settings) => runTests(runner, files, settings);
  const mocks = runner === 'jest' ? 'jest' : 'vi';

  describe('tests that fail after the same logged error', () => {
    const files = {
      'server.js': SERVER,
      'a.test.js': `${pages('one', 'two')}\ntest('apart', () => expect(1).toBe(2));`,
      'b.test.js': pages('three', 'four'),
    };
    let output, failures;
    beforeAll(async () => {
      const settings = { options: `{ outputFile: 'out.json' }`, env: { GITHUB_ACTIONS: 'true', COLUMNS: '120' } };
      const result = await run(files, settings);
      [output, { failures }] = [result.output, JSON.parse(result.project.read('out.json'))];
    });

    test('are one entry, with its origin drawn once and a line for each', () => {
      expect(output.match(/^ +1 \| const render/gm)).toHaveLength(1);
      expect(output).toContain('Logged during each of these tests:');
      for (const [place, name, wanted] of [
        ['a.test.js:3', 'two', 201],
        ['b.test.js:2', 'three', 200],
      ])
        expect(output).toMatch(new RegExp(`^ +${place}:\\d+ +${name}: .*500.*${wanted}$`, 'm'));
      expect(faultsOf(output)).toEqual([
        expect.stringMatching(/^4 tests +server\.js:1:\d+ +during each: TypeError: Cannot read/),
        expect.stringMatching(/^1 test +a\.test\.js:4:\d+ +apart: /),
      ]);
      expect(output.match(/^::error /gm)).toHaveLength(2);
    });

    test('each have it in the JSON file, beside their own errors', () => {
      const during = Object.fromEntries(failures.map((each) => [each.test.titles[0], each.during]));
      const logged = { kind: 'logged', name: 'TypeError', origin: { file: 'server.js', line: 1 } };
      expect(during).toMatchObject({ one: logged, two: logged, three: logged, four: logged, apart: null });
    });

    test.each([
      ['in their file', { 'a.test.js': `${pages('one', 'two')}\ntest('passes', () => void handle('/'));` }],
      ['in another', { 'b.test.js': `import { handle } from './server.js';\ntest('passes', () => void handle('/'));` }],
    ])('are not, if a passing test %s logs it too', async (_, more) => {
      const { output: text } = await run({ ...files, ...more });
      expect(faultsOf(text).join('\n')).toMatch(/one: [^]*two: /);
      expect(faultsOf(text).join('\n')).not.toContain('during each');
    });

    test('each have their own report under a full trace', async () => {
      const { output: text } = await run(files, { env: { FAILSITE_TRACE: 'full' } });
      expect(text.match(/^FAIL \w\.test\.js › \w+$/gm)).toHaveLength(5);
    });

    test('are one entry in compact output too', async () => {
      const { output: text } = await run(
        { 'server.js': SERVER, 'a.test.js': pages('one', 'two') },
        { options: '{ compact: true }' },
      );
      expect(text).toMatch(
        /^FAIL a\.test\.js:2:\d+ one \(\+1 more tests\)\nLogged during each of these tests:\nTypeError/m,
      );
    });
  });

  test('a hook that fails each test again with the logged error adds one line to their entry', async () => {
    const hook = `let logged; const { error } = console;
      console.error = (each) => error((logged = each));
      afterEach(() => { throw new Error('unexpected log: ' + logged.stack); });`;
    const { output } = await run({ 'server.js': SERVER, 'a.test.js': `${pages('one', 'two')}\n${hook}` });
    expect(output.match(/^FAIL .*/gm)).toEqual(['FAIL a.test.js › one (and 1 more test)']);
    expect(output).toMatch(/^ +Then, in 2 tests: a\.test\.js:6:\d+: Error: unexpected log: TypeError/m);
    expect(faultsOf(output)).toEqual([expect.stringMatching(/^2 tests +server\.js:1:\d+ +during each/)]);
  });

  test('a long log that comes again from another line has only that line', async () => {
    const source = `const warn = () => console.log(Object.assign(new Error('the shelf is empty'), { sku: 'tea'.repeat(20), row: 1, shelf: 2 }));
      test('one', () => warn());
      test('two', () => warn());`;
    const { output } = await run({ 'a.test.js': source });
    expect(output.match(/shelf: 2/g)).toHaveLength(1);
    expect(output).toMatch(/the shelf is empty\n +at .*a\.test\.js:3:\d+\)?\n *… \d more lines, as logged above/);
  });

  test('a value has the private fields behind a getter, and no response that only went well', async () => {
    const source = `class Reply { #status = 500; #body = 'no db'; #headers = { a: 'b' }; get status() { return this.#status; } get headers() { return this.#headers; } }
      test('private', () => { const reply = new Reply(); expect(reply.status).toBe(200); });
      test('body', async () => { const reply = new Response('tea'); expect(await reply.text()).toBe('jam'); });
      test('cookie', () => { const cookie = 'a=b'; expect(cookie).toContain('c'); });`;
    const { output } = await run({ 'a.test.js': source });
    expect(['private', 'body', 'cookie'].map((title) => valuesIn(reportOf(output, `› ${title}`)))).toEqual([
      ["reply = Reply { #status: 500, #body: 'no db' }"],
      [],
      [],
    ]);
  });

  test('tests that fail after the same unhandled error are one entry', async () => {
    const source = `import { save } from './save.js';
      for (const name of ['one', 'two']) test(name, async () => { save(); await new Promise((done) => setTimeout(done, 20)); expect(name).toBe(''); });`;
    const { output } = await run({
      'save.js': `export const save = () => setTimeout(() => null.id);`,
      'a.test.js': source,
    });
    expect(output).toContain('Unhandled during each of these tests:');
    expect(faultsOf(output)).toEqual([expect.stringMatching(/^2 tests +save\.js:1:\d+ +during each: TypeError/)]);
  });

  test('a compile error that files share prints once', async () => {
    const importing = `import './broken.js';\ntest('a', () => {});`;
    const { output } = await run({ 'broken.js': 'export const = 1;', 'a.test.js': importing, 'b.test.js': importing });
    expect(output.match(/export const = 1/g)).toHaveLength(1);
    expect(output).toMatch(/a\.test\.js[^]*b\.test\.js|b\.test\.js[^]*a\.test\.js/);
  });

  test('timeouts at one line are one entry, however they were declared', async () => {
    const { output } = await run({
      'modes.js': `export function eachMode(body) {
        const run = (mode) => body((name, fn) => test(name + mode, fn, 50));
        describe('fast', () => { run('one'); });
        describe('safe', () => { run('two'); });
      }`,
      'a.test.js': `import { eachMode } from './modes.js';\neachMode((check) => {\n  check('drains ', async () => {\n    await new Promise(() => {});\n  });\n});`,
    });
    expect(faultsOf(output)).toEqual([expect.stringMatching(/^2 tests +a\.test\.js:4:5 +timed out after 50 ms$/)]);
    expect(output.match(/declared through.*/g)).toEqual(['declared through the call at a.test.js:3:3']);
  });

  test('failures beside a test that has timed out are marked, and the timeout comes first', async () => {
    const source = `let release;
      test('hangs', async () => { await new Promise((resolve) => (release = resolve)); }, 50);
      test.each([1, 2])('beside %i', () => { throw new Error('still busy'); });
      test('lets it end', async () => { release(); await new Promise((resolve) => setTimeout(resolve)); });
      test('afterwards', () => expect(1).toBe(2));`;
    const { output, project } = await run({ 'a.test.js': source }, { options: `{ outputFile: 'out.json' }` });
    expect(reportOf(output, '› beside 1')).toContain('This followed the timeout of "hangs", which was still running.');
    expect(reportOf(output, '› afterwards')).not.toContain('followed');
    expect(faultsOf(output).map((row) => row.split(/ {2,}/).at(-1))).toEqual([
      'hangs: timed out after 50 ms',
      'after the timeout: Error: still busy',
      expect.stringMatching(/^afterwards: /),
    ]);
    expect(JSON.parse(project.read('out.json')).failures.map(({ follows }) => follows)).toEqual([
      null,
      'hangs',
      'hangs',
      null,
    ]);
  });

  describe("a timeout's chain of awaits", () => {
    const files = {
      'app.js': `export async function hang() {
  await 0;
  await new Promise(() => {});
}
export async function quick() { await 0; }
export async function both() {
  return Promise.all([quick(), hang()]);
}`,
      'a.test.js': `import { both, hang, quick } from './app.js';
        test('all', async () => { await Promise.all([quick(), hang(), 1]); }, 50);
        test('race', async () => { await Promise.race([hang()]); }, 51);
        test('nested', async () => { await Promise.allSettled([quick(), both()]); }, 52);
        test('returned', () => Promise.all([hang(), quick()]), 53);
        test('two pending', async () => { await Promise.all([hang(), hang()]); }, 54);`,
    };
    let output;
    beforeAll(
      async () =>
        ({ output } = await run(files, {
          config: runner === 'jest' ? `transform: { '\\\\.js$': ['@swc/jest', { jsc: { target: 'es2022' } }] },` : '',
        })),
    );

    test.each(['all', 'race', 'nested', 'returned'])('goes on through the one pending member: %s', (title) => {
      const places = placesIn(reportOf(output, `› ${title}`));
      expect([places[0], places.at(-1)]).toEqual([
        expect.stringMatching(/^app\.js:3:/),
        expect.stringMatching(/^a\.test\.js:/),
      ]);
    });

    test('ends where two are pending', () => {
      expect(placesIn(reportOf(output, '› two pending'))).toEqual([expect.stringMatching(/^a\.test\.js:6:/)]);
    });
  });

  test('a failed not.toThrow shows what threw, and where', async () => {
    const { output } = await run({
      'load.js': `export function load(name) {\n  if (!name) throw new Error('no name');\n}`,
      'a.test.js': `import { load } from './load.js';\ntest('loads', () => {\n  expect(() => {\n    load('');\n  }).not.toThrow();\n});`,
    });
    expect(output).toMatch(/2 \| +if \(!name\)/);
    expect(
      placesIn(reportOf(output, '› loads'))
        .map((place) => place.replace(/:\d+$/, ''))
        .sort(),
    ).toEqual(['a.test.js:4', 'a.test.js:5', 'load.js:2']);
    expect(output).not.toMatch(FOREIGN_FRAME);
  });

  test('the excerpt has the whole statement, with the middle of a long one cut', async () => {
    const call = (count) => `expect(\n    Math.max(\n${'      1,\n'.repeat(count)}    ),\n  ).toBe(2);`;
    const { output } = await run({
      'a.test.js': `test('short', () => {\n  ${call(2)}\n});\ntest('long', () => {\n  ${call(20)}\n});`,
    });
    const numbers = (title) =>
      reportOf(output, title)
        .match(/(?<=^[ >]*)(?:\d+(?= \|)|\| …)/gm)
        .join(' ');
    expect([numbers('› short'), numbers('› long')]).toEqual(['2 3 4 5 6 7', '10 11 12 | … 31 32 33']);
  });

  test('values fit the terminal, and a response gives its status text and URL', async () => {
    const source = `import { createServer } from 'node:http';
      test('lists', async () => {
        const server = createServer((_, response) => response.writeHead(500, 'No Shelf').end('db ' + 'is down '.repeat(12)));
        await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
        const reply = await fetch('http://127.0.0.1:' + server.address().port + '/shelves');
        const body = await reply.text();
        server.close().closeAllConnections();
        expect(reply.status).toBe(200);
      });`;
    const { output } = await run({ 'a.test.js': source }, { env: { COLUMNS: '60' } });
    const report = reportOf(output, '› lists');
    expect(valuesIn(report)).toEqual([
      expect.stringMatching(/^reply = Response \{ status: 500, statusText: 'No Shelf', url: 'http:.*\/shelves', … \}$/),
      expect.stringMatching(/^body = 'db is down is down/),
    ]);
    expect(
      report
        .slice(report.indexOf('  where'))
        .split('\n')
        .filter((line) => line.length > 60),
    ).toEqual([]);
  });

  test('an assertion in waitFor has values once a test of the file has failed, and until then the command asks for them', async () => {
    const polled = (title, last) => `test('${title}', async () => {
      const [job, send] = [{ done: false, tries: 3 }, ${mocks}.fn()];
      send({ to: { id: 1 } });
      await waitFor(() => ${last}, { timeout: 120, container: document.createElement('p') });
    });`;
    const source = [
      `import { waitFor } from '@testing-library/dom';`,
      polled('first', 'expect(job.done).toBe(true)'),
      polled('second', 'expect(job.done).toBe(true)'),
      polled('third', 'expect(send).toHaveBeenCalledWith({ to: { id: 2 } })'),
    ].join('\n');
    const config = runner === 'jest' ? `testEnvironment: 'jsdom',` : `environment: 'jsdom',`;
    const { output } = await run({ 'a.test.js': source }, { config, env: { COLUMNS: '120' } });
    expect(valuesIn(reportOf(output, '› first'))).toEqual([]);
    expect(valuesIn(reportOf(output, '› second'))).toEqual(['job = { done: false, tries: 3 }']);
    expect(reportOf(output, '› third')).toContain('to.id  received 1, expected 2');
    expect(commandsOf(output).map((command) => command.startsWith('FAILSITE_VALUES=all npx'))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test.each([
    ['in a file of one line', { 'a.test.js': `test('adds', () => expect(1 + 1).toBe(3));\n` }],
    [
      'beside a file that passes',
      { 'a.test.js': `test('throws', () => {\n  throw new Error('no');\n});\n`, 'b.test.js': `test('a', () => {});` },
    ],
  ])("one plain failure %s is no longer than stock's report", async (_, files) => {
    const [ours, stock] = await Promise.all([run(files), run(files, { stock: true })]);
    expect(linesIn(ours.output).length).toBeLessThanOrEqual(linesIn(stock.output).length);
    expect(ours.output).not.toMatch(/^Failures$|hidden/m);
    expect(commandsOf(ours.output)).toHaveLength(1);
    expect(ours.output.match(/^ ?FAIL/gm)).toHaveLength(1);
  });

  test('each row says something, and can be told from the others', async () => {
    const folder = 'modules/billing/source/invoices/checkout/tests/of/rounding';
    const name = 'an ordinary test with a name of an ordinary length, which is number';
    const { output } = await run({
      [`${folder}/a.test.js`]: `test('pays', () => { throw new Error('card declined'); });`,
      'b.test.js': ['ONE', 'TWO'].map((word, at) => `test('${name} ${word}', () => expect(${at}).toBe(9));`).join('\n'),
    });
    const rows = faultsOf(output);
    expect(rows.join('\n')).toMatch(/a\.test\.js:1:\d+\n +pays: Error: card declined/);
    expect(rows.filter((row) => /ONE|TWO/.test(row))).toHaveLength(2);
    expect(rows.filter((row) => row.length > 78 && !row.includes(folder))).toEqual([]);
  });

  test('a long command does not push faults off the list', async () => {
    const source = Array.from(
      { length: 8 },
      (_, at) => `test('${'long name '.repeat(6)}${at}', () => expect(${at}).toBe(9));`,
    );
    const { output } = await run({ 'a.test.js': `${source.join('\n')}\ntest('passes', () => {});` });
    expect(faultsOf(output)).toHaveLength(8);
  });

  test('each test under a shared excerpt has its message, or says that it is the same', async () => {
    const source = `test.each([['a', 1], ['b', 2], ['c', 2], ['d', 3]])('%s', (_, count) => { throw new Error('got ' + count); });`;
    const { output } = await run({ 'a.test.js': source });
    expect(
      linesIn(reportOf(output, '› a').split('at this line:')[1])
        .filter((line) => !line.includes('row at'))
        .map((line) => line.trim()),
    ).toEqual(['b', 'Error: got 2', 'c (the same message)', 'd', 'Error: got 3']);
  });
});

describe("the real error leads, in place of the runner's advice", () => {
  test('for a factory of vi.mock that throws', async () => {
    const files = {
      'dep.js': 'export const one = 1;',
      'a.test.js': `import { one } from './dep.js';\nvi.mock('./dep.js', () => {\n  throw new Error('no config');\n});\ntest('a', () => one);`,
    };
    const { output, project } = await runTests('vitest', files, { options: `{ outputFile: 'out.json' }` });
    expect(reportOf(output, 'a.test.js')).toMatch(
      /^ {2}Error: no config\n\n {2}The factory of a vi\.mock threw this\./,
    );
    expect(placesIn(reportOf(output, 'a.test.js'))).toEqual(['a.test.js:3:9']);
    expect(JSON.parse(project.read('out.json')).failures[0].message).toContain('error when mocking a module');
  });

  test.each([
    ['@acme/view', 'module.exports = <div/>;'],
    ['esm-only', 'export const one = 1;'],
  ])('for the package %s, which Jest cannot parse', async (name, code) => {
    const files = { [`node_modules/${name}/index.js`]: code, 'a.test.js': `require('${name}');` };
    const [{ output }, full] = await Promise.all([
      runTests('jest', files),
      runTests('jest', files, { env: { FAILSITE_TRACE: 'full' } }),
    ]);
    expect(output).toContain(`Jest does not transform the package "${name}"`);
    expect(output).not.toContain('https://');
    expect(full.output).toContain('https://jestjs.io');
  });
});
