// The lines and errors around a failure that tell why it happened. What is not known is not said.
import { beforeAll, describe, expect, test } from 'vitest';
import { cucumberProject } from '../support/run-cucumber.js';
import { lineOf } from '../support/marks.js';
import { faultsOf } from '../support/rerun.js';
import { placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';

const APP = `const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const lock = new Promise(() => {});
async function takeLock() {
  await pause(1);
  await lock; // lock
}
export async function charge() {
  await pause(1);
  await takeLock(); // charge
}
export async function connect() {
  await new Promise(() => {}); // connect
}
export const startsOther = () => new Promise(() => { void takeLock(); }); // starts
export function ring(till) {
  void pause(1).then(() => { till.drawer.open = true; }); // ring
}
export function handle(request) {
  try { return request.headers.etag; } catch (error) { console.error('failed:', error); return 500; } // handle
}`;
const SOURCE = `import { charge, connect, handle, ring, startsOther } from './app.js';
test('hangs', async () => { await null; await charge(); }, 100); // hangs
test('connects', async () => { await connect(); }, 100);
test('connects again', async () => { await connect(); }, 100);
test('background', async () => { await startsOther(); }, 100); // background
test('opens', async () => {
  const till = { open: false };
  ring(till);
  await new Promise((done) => setTimeout(done, 30));
  expect(till.open).toBe(true);
});
test('logs and passes', () => { handle({}); });
test('fails quietly', () => { expect(1).toBe(2); });
test('answers', () => { expect(handle({})).toBe(200); });
test.each([
  ['a'],
  [1], // one
  [2], // two
])('inline %s', (value) => { expect(typeof value === 'string').toBe(true); });
const ROWS = [
  { n: 0 },
  { n: 3 }, // named
];
test.each(ROWS)('named $n', ({ n }) => { expect(n).toBe(0); });
test.each\`
  a    | b
  \${0} | \${0}
  \${0} | \${4}
\`('template $b', ({ a, b }) => { expect(a).toBe(b); }); // template
const SORTED = [0, 5];
((list) => list.reverse())(SORTED);
test.each(SORTED)('changed %i', (n) => { expect(n).toBe(0); });
test.each([...[6], 0])('spread %i', (n) => { expect(n).toBe(0); });
function itParses(text) {
  test('parses ' + text, () => { expect(Number(text)).toBe(1); });
}
itParses('1');
itParses('0x10'); // factory
[7].forEach((n) => test('loop ' + n, () => { expect(n).toBe(0); }));
function describeParser(text) {
  describe('parser of ' + text, () => {
    describe.each([10])('base %i', (base) => {
      test('reads ' + text, () => { expect(parseInt(text, base)).toBe(1); });
    });
    test('waits for ' + text, async () => { await (text === '1' || new Promise(() => {})); }, 20);
  });
}
describeParser('1');
describe('more', () => {
  describeParser('z'); // suite factory
  test('plain in a suite', () => { expect(3).toBe(4); });
});
`;
const inApp = (mark) => `app.js:${lineOf(APP, mark)}`;
const inTest = (mark) => `a.test.js:${lineOf(SOURCE, mark)}`;
const linesIn = (report) => placesIn(report).map((place) => place.replace(/:\d+$/, ''));

describe.each(RUNNERS)('under %s', (runner) => {
  let output, project;
  const report = (title) => reportOf(output, `› ${title}`);
  beforeAll(async () => {
    const files = { 'app.js': APP, 'a.test.js': SOURCE };
    ({ output, project } = await runTests(runner, files, { options: "{ outputFile: 'out.json' }" }));
  });

  test("a timeout lists the awaits down to where the user's code is stuck", () => {
    expect(linesIn(report('hangs'))).toEqual([inApp('lock'), inApp('charge'), inTest('hangs')]);
  });

  test('tests that are stuck in one place are one fault', () => {
    expect(report('connects')).toMatch(/at connect \(app\.js:12:3\)[^]*\(waiting\) {2}connects again$/);
  });

  test('work that was started and is not awaited is not among them', () => {
    expect(linesIn(report('background'))).toEqual([inApp('starts'), inTest('background')]);
  });

  test('an unhandled rejection during a failing test prints in its report, and stays in the JSON file', () => {
    expect(report('opens')).toMatch(
      new RegExp(`\\n {2}Unhandled during the test: TypeError: Cannot set.*\\n +at .*${inApp('ring')}:`),
    );
    expect(output.match(/Cannot set properties/g)).toHaveLength(1);
    expect(faultsOf(output).join()).not.toContain(inApp('ring'));
    const { failures } = JSON.parse(project.read('out.json'));
    expect(failures.filter(({ message }) => message.startsWith('Cannot set'))).toHaveLength(1);
  });

  test('an error that was logged prints in the report of that test alone', () => {
    expect(report('answers')).toMatch(
      new RegExp(`\\n {2}Logged during the test: TypeError: .*'etag'\\)\\n +at handle \\(${inApp('handle')}:\\d+\\)$`),
    );
    expect(report('fails quietly')).not.toContain('Logged');
  });

  test("a table's row has its line", () => {
    expect(report('inline 1').match(/(?<=with the row at )\S+(?=:\d+)/g)).toEqual([inTest('one'), inTest('two')]);
    expect(report('named 3')).toContain(`with the row at ${inTest('named')}:3`);
    expect(report('template 4')).toContain(`with the row at a.test.js:${lineOf(SOURCE, 'template') - 1}:`);
  });

  test.each(['changed 5', 'spread 6'])('%s, whose table is worked out as the file runs, has none', (title) => {
    expect(report(title)).not.toContain('with the row');
  });

  test('a test that a function made has the line of that call, and one in a loop needs none', () => {
    expect(report('parses 0x10')).toContain(`declared through the call at ${inTest('factory')}:1`);
    expect(report('loop 7')).not.toContain('declared through');
  });

  test('so has a test in a suite that a function made', () => {
    for (const title of ['reads z', 'waits for z']) {
      expect(report(title).match(/declared through.*/g)).toEqual([
        `declared through the call at ${inTest('suite factory')}:3`,
      ]);
    }
    expect(report('plain in a suite')).not.toContain('declared through');
  });

  test('a snapshot that does not match has its file and line', async () => {
    const header =
      runner === 'jest' ? '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing' : '// Vitest Snapshot v1';
    const files = {
      'a.test.js': "test('a `b`', () => { expect(1).toMatchSnapshot(); expect(2).toMatchSnapshot(); });",
      '__snapshots__/a.test.js.snap': `${header}\n\nexports[\`a \\\`b\\\` 1\`] = \`1\`;\n\nexports[\`a \\\`b\\\` 2\`] = \`1\`;\n`,
    };
    expect((await runTests(runner, files)).output).toContain('the snapshot is at __snapshots__/a.test.js.snap:5\n');
  });
});

test('Jest: with --randomize the order of the results is not that of a table', async () => {
  const source = "test.each([1, 2, 3])('row %i', (n) => { expect(n).toBe(0); });";
  expect((await runTests('jest', { 'a.test.js': source }, { args: ['--randomize'] })).output).not.toContain(
    'with the row',
  );
});

test.each(RUNNERS)(
  'under %s, a matcher or helper that was not awaited is reported at its call, and a timer is not',
  async (runner) => {
    const source = `expect.extend({ async toBeOpen() { await null; return { pass: false, message: () => 'closed' }; } });
async function expectPaid(paid) { await null; expect(paid).toBe(true); }
const pause = () => new Promise((done) => setTimeout(done, 50));
test('matcher', async () => { expect(1).toBeOpen(); await pause(); });
test('helper', () => { expectPaid(false); });
test('awaits it', async () => { await expectPaid(true); await pause(); });
test('timer', async () => { setTimeout(() => { expect(1).toBe(2); }); await pause(); });`;
    const { output } = await runTests(runner, { 'a.test.js': source });
    expect(output.match(/(?<=at a\.test\.js:)\d(?=:\d+\n\n {2}This call was not awaited)/g).sort()).toEqual(['4', '5']);
    expect(output.match(/not awaited/g)).toHaveLength(2);
  },
);

test.each(RUNNERS)(
  'under %s, a namesake is not blamed, and a rejection that is awaited late prints once',
  async (runner) => {
    const source = `const pause = () => new Promise((done) => setTimeout(done, 30));
const db = { async close() { await null; throw new Error('not closed'); } };
test('door', () => { const door = { close() {} }; door.close(); });
test('db', async () => { void db.close(); await pause(); });
test('late', async () => { const job = Promise.reject(new Error('too late')); await pause(); await job; });`;
    const { output } = await runTests(runner, { 'a.test.js': source });
    expect(output).toContain('Error: not closed');
    expect(output).not.toContain('not awaited');
    expect(reportOf(output, '› late').match(/Error: too late|did not throw/g)).toEqual(['Error: too late']);
  },
);

describe('under Cucumber', () => {
  const project = () =>
    cucumberProject({
      'package.json': '{ "type": "module" }',
      'app.js': APP,
      'features/a.feature': 'Feature: A\n  Scenario: pays\n    Given all is well\n    When I pay\n',
      'features/steps.js': `import { When } from '@cucumber/cucumber';
import { charge } from '../app.js';
When('all is well', async () => { await null; });
When('I pay', { timeout: 100 }, async () => {
  await null;
  await charge();
});`,
    });

  test('a step that times out has its waiting line, and the awaits beneath it', async () => {
    const report = reportOf((await project().cucumber()).stdout, '› pays');
    expect(linesIn(report)).toEqual(['features/a.feature', inApp('lock'), inApp('charge'), 'features/steps.js:6']);
    expect(report).toContain('the step was waiting here:\n  at features/steps.js:6:3\n');
  });

  test('track: false leaves the definition', async () => {
    expect((await project().cucumber({ options: { track: false } })).stdout).toContain('the step is defined here');
  });
});

test('Jest: in verbose mode, an error that was logged once counts once', async () => {
  const source = "test('a', () => { console.error(new Error('once')); expect(1).toBe(2); });";
  const { output } = await runTests('jest', { 'a.test.js': source }, { args: ['--verbose'] });
  expect(output).toContain('Logged during the test: Error: once');
});
