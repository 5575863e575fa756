// Lines and advice that would be wrong.
import { describe, expect, test } from 'vitest';
import { tsJest } from '../support/compilers.js';
import { expectSite } from '../support/marks.js';
import { rerun } from '../support/rerun.js';
import { markedLine, placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';

const swc = (jsc) => `transform: { '\\\\.ts$': ['@swc/jest', { jsc: ${JSON.stringify(jsc)} }] },`;
const PADDING = Array.from({ length: 60 }, (_, n) => `const unrelated${n} = [Math.max(${n}, 1), String(${n})];`).join(
  '\n',
);
const UNMAPPED = 'no source map translated it';

describe("a compiler's helpers get no caret and are not listed", () => {
  const source = `import { Column } from './column';
${PADDING}
test('decorated', () => {
  class Table {
    @Column() title: string = ''; // decorated
  }
});
test('spread', () => {
  const copy = [...{ [Symbol.iterator]: Column(null) }]; // spread
});`;
  const column = 'export const Column = (options?) => () => options.name;';

  test.each([
    ['ts-jest', 'jest', tsJest({ target: 'es5', downlevelIteration: true, experimentalDecorators: true })],
    ['swc', 'jest', swc({ target: 'es5', parser: { syntax: 'typescript', decorators: true } })],
    ['Vite', 'vitest', ''],
  ])('with %s', async (_, runner, config) => {
    const tsconfig = JSON.stringify({ compilerOptions: { experimentalDecorators: true } });
    const files = { 'a.test.ts': source, 'column.ts': column, 'tsconfig.json': tsconfig };
    const { output } = await runTests(runner, files, { config });
    expect(placesIn(expectSite(output, 'a.test.ts', source, 'spread'))).toHaveLength(2);
    // Some compilers give the call of a decorator no position in the source.
    const decorated = reportOf(output, '› decorated');
    if (decorated.includes(UNMAPPED)) expect(markedLine(decorated)).toBe(column);
    else expect(markedLine(decorated)).toContain('// decorated');
    expect(placesIn(decorated).join()).toMatch(/^column\.ts:1:\d+(?:,a\.test\.ts:(?:6[45]|7\d|\d{3}):\d+)+$/);
  });

  test('with __awaiter under zone.js', async () => {
    const zoned = `import 'zone.js';\n${PADDING}
test('at once', async () => {
  expect(1).toBe(2); // at once
});
test('later', async () => {
  await null;
  expect(1).toBe(2); // later
});`;
    const { output } = await runTests('jest', { 'a.test.ts': zoned }, { config: tsJest({ target: 'es2015' }) });
    for (const title of ['at once', 'later'])
      expect(placesIn(expectSite(output, 'a.test.ts', zoned, title))).toHaveLength(1);
  });
});

describe('a position that no source map translated gets no excerpt', () => {
  // Each type takes lines that the compiled code does not have, so the positions land on every kind of token.
  const tests = Array.from({ length: 12 }, (_, n) => {
    const type = `  type Pot = {\n${'    size: number;\n'.repeat(n % 3)}  };`;
    return `test('number ${n}.', ${n % 2 ? 'async ' : ''}() => {\n${type}\n  expect(${'0'.repeat(n + 1)}.1).toBe(2);\n});`;
  });
  const source = `interface Lid {\n  on: boolean;\n}\n${tests.join('\n').replace(/\(0+\.1\)/g, (zeros) => `('${zeros.slice(1, -1)}')`)}
test('hangs', async () => {\n  await null;\n  await new Promise(() => {});\n}, 100);`;

  test.each([
    ['sourceMap: false', tsJest({ target: 'es2018', sourceMap: false }), ''],
    ['source-map-support', tsJest({ target: 'es2018' }), "require('source-map-support').install();"],
  ])('with %s', async (_, config, first) => {
    const { output } = await runTests('jest', { 'a.test.ts': first + source }, { config });
    expect(output.match(new RegExp(UNMAPPED, 'g'))).toHaveLength(13);
    expect(output).not.toMatch(/^ *> +\d+ \|/m);
    expect(placesIn(reportOf(output, '› number 0.'))).toHaveLength(1);
  });
});

test.each(RUNNERS)("under %s, an error in a mock's factory marks its own line", async (runner) => {
  const source = `import { hostname } from './host.js';
const mockName = () => 'shop';
${runner === 'jest' ? 'jest' : 'vi'}.mock('./host.js', () => ({
  hostname: mockName,
}));
test('a', () => { hostname(); });`;
  const { output } = await runTests(runner, { 'a.test.js': source, 'host.js': 'export const hostname = () => 1;' });
  expect(markedLine(reportOf(output, 'a.test.js'))).toBe('hostname: mockName,');
});

test.each(RUNNERS)('under %s, a missed count of assertions marks the line that set it', async (runner) => {
  const source = `test('other', () => { expect.assertions(0); });
    test('count', async () => {
      await null;
      expect.assertions(2); // count
    });`;
  expectSite((await runTests(runner, { 'a.test.js': source })).output, 'a.test.js', source, 'count');
});

describe('an error that no test caught', () => {
  const files = {
    'mail.js': 'export const post = (letter) => new Promise((done) => done(letter.address.street));',
    'a.test.js': `import { post } from './mail.js';
test('posts', () => {
  post({});
});
test('innocent', async () => {
  await new Promise((done) => setTimeout(done, 20));
});`,
  };

  test.each(RUNNERS)(
    'under %s, is shown in the test that caused it, with a command that repeats it',
    async (runner) => {
      const { output, project } = await runTests(runner, files);
      const report = reportOf(output, runner === 'jest' ? '› posts' : 'FAIL a.test.js');
      expect(markedLine(report)).toBe('post({});');
      expect(report).not.toContain('innocent"');
      if (runner === 'vitest') expect(report).toContain('Unhandled Rejection from the test "posts"; it fails the run.');
      const again = await rerun(output, project.root);
      expect([again.status, again.output]).toEqual([1, expect.stringContaining("reading 'street'")]);
    },
  );

  test('under Vitest, is a warning where it does not fail the run', async () => {
    const settings = { args: ['--dangerouslyIgnoreUnhandledErrors'], env: { GITHUB_ACTIONS: 'true' } };
    const { output, status } = await runTests('vitest', files, settings);
    expect(status).toBe(0);
    expect(output).toMatch(/^WARN a\.test\.js\n[^]*it does not fail the run\.[^]*^::warning /m);
    expect(output).not.toMatch(/^FAIL|^::error|it fails the run/m);
  });
});

test.each(RUNNERS)('under %s, only a test that waits for a timer is told to advance it', async (runner) => {
  const source = `const clock = globalThis.vi ?? jest;
    beforeEach(() => { clock.useFakeTimers(); });
    afterEach(() => { clock.useRealTimers(); });
    test('unrelated', async () => {
      setInterval(() => {}, 60_000);
      await new Promise(() => {});
    }, 100);
    test('sleeps', async () => {
      await new Promise((done) => setTimeout(done, 10));
    }, 100);`;
  const { output } = await runTests(runner, { 'a.test.js': source });
  expect(reportOf(output, '› unrelated')).toMatch(/1 timer is pending\.$/);
  expect(reportOf(output, '› sleeps')).toMatch(/1 timer is pending: advance them/);
});

test.each([
  ['jest', true],
  ['jest', false],
  ['vitest', true],
  ['vitest', false],
])('under %s, the root of a very long chain is its root, with the setup file: %s', async (runner, setup) => {
  const source = `test('chain', () => {
    let error = new Error('the ' + 'root');
    for (let n = 0; n < 80; n++) error = new Error('link ' + n, { cause: error });
    throw error;
  });`;
  const { output } = await runTests(runner, { 'a.test.js': source }, { setup, options: "{ causes: 'root-only' }" });
  expect(reportOf(output, '› chain')).toMatch(/^ {2}Error: the root\n/);
});

test("an annotation fits GitHub's limit, with its headline, its site and the end of its message", async () => {
  const source =
    "test('long', () => {\n  throw new Error('build failed\\n' + '🍵 compiling a module\\n'.repeat(190) + 'FA' + 'TAL');\n});";
  const { output } = await runTests('jest', { 'a.test.js': source }, { env: { GITHUB_ACTIONS: 'true' } });
  const message = decodeURIComponent(/^::error .*?::(.*)/m.exec(output)[1]);
  expect(message.length).toBeLessThanOrEqual(4096);
  expect(message).toMatch(/^Error: build failed\nat a\.test\.js:2:9\n[^]*more lines[^]*FATAL[^]*> 2 \|/);
});

test.each(RUNNERS)("under %s, the user's own code is not taken for a compiler's or a comment", async (runner) => {
  const app = `export function step(order) { return order.lines.length; }
export function fulfilled(order) { return step(order) > 0; }`;
  const source = `import { fulfilled } from './app.js';
test('names', () => {
  const total = 2
    * fulfilled({}); // names
});
test(\`two
lines\`, () => { fulfilled({}); });`.replaceAll('\n', '\r\n');
  const { output } = await runTests(runner, { 'app.js': app, 'a.test.js': source });
  expect(placesIn(expectSite(output, 'a.test.js', source, 'names'))).toHaveLength(3);
  expect(output).not.toContain(UNMAPPED);
});

test.each(RUNNERS)(
  "under %s, a test that a wrapper declares fails on its own line, not the wrapper's",
  async (runner) => {
    const source = `function withRows(title, run) {
  test(title, async () => { await run(1); }, 200);
}
withRows('at once', (rows) => {
  expect(rows).toBe(2); // at once
});
withRows('later', async (rows) => {
  await null;
  expect(rows).toBe(3); // later
});
withRows('hangs', async () => {
  await new Promise(() => {}); // hangs
});`;
    const { output } = await runTests(runner, { 'a.test.js': source });
    for (const title of ['at once', 'later', 'hangs']) expectSite(output, 'a.test.js', source, title);
  },
);

test("where a hook fails with no line of its own, the test's declaration is not called the hook's", async () => {
  const source = "beforeEach(() => { throw 'no database'; });\ntest('reads', () => {}); // reads";
  const { output } = await runTests('vitest', { 'a.test.js': source });
  expect(expectSite(output, 'a.test.js', source, 'reads')).toContain("this is the test's declaration");
});
