import { beforeAll, describe, expect, test } from 'vitest';
import { expectSite } from '../support/marks.js';
import { FOREIGN_FRAME, markedLine, placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';

const CART = `export function total(lines) {
  return lines.reduce((sum, line) => sum + cents(line), 0);
}
function cents(line) {
  return line.price.cents;
}
export function save() {
  throw new Error('could not save', { cause: Object.assign(new Error('duplicate key'), { code: '23505' }) });
}
`;
const CASES = `import assert from 'node:assert';
import _ from 'lodash';
import { save, total } from './cart.js';
function expectPositive(value) {
  expect(value).toBeGreaterThan(0);
}
test('plain', () => {
  expect(1).toBe(2); // plain
});
test('crash', () => {
  expect(total([{}])).toBe(0); // crash
});
test('local helper', () => {
  expectPositive(-1); // local helper
});
test('callback', () => {
  [1].forEach((value) => {
    expect(value).toBe(0); // callback
  });
});
test('deep', () => {
  _.chain([-1]).map(_.flow(_.identity, _.once(_.partial(_.ary(expectPositive, 1))))).value(); // deep
});
test('cause', () => {
  save(); // cause
});
test('cycle', () => {
  const error = new Error('loops'); // cycle
  error.cause = new Error('back', { cause: error });
  throw error;
});
test('assert', () => {
  assert.deepStrictEqual({ colour: 'red' }, { colour: 'blue' }); // assert
});
test('snapshot', () => {
  expect('new').toMatchInlineSnapshot('"old"'); // snapshot
});
test('quoted frame', () => {
  throw new Error('crashed\\n    at job (/srv/remote/run.js:4:2)'); // quoted frame
});
test('properties', () => {
  throw Object.assign(new Error('refused'), { code: 'EREFUSED' }); // properties
});
describe('cleanup', () => {
  afterEach(() => { throw new Error('second'); });
  test('two errors', () => { throw new Error('first'); });
});
describe('shared', () => {
  beforeEach(() => { total(); });
  test.each([1, 2, 3, 4, 5])('row %i', () => {});
});
test.each([1, 2])('differs %i', (n) => expect(n).toBe(0));
describe('last', () => {
  afterAll(() => { throw new Error('in afterAll'); });
  test('passes', () => {});
});
`;
const FILES = {
  'cart.js': CART,
  'cases.test.js': CASES,
  'load.test.js': "import { total } from './cart.js';\ndescribe('a', () => {\n  total(0);\n});\n",
  'syntax.test.js': "test('a', () => {\n  const = 1;\n});\n",
  'missing.test.js': "import './nowhere.js';\ntest('a', () => {});\n",
  'empty.test.js': '',
};
const CRASH = `  TypeError: Cannot read properties of undefined (reading 'cents')

  > 11 |   expect(total([{}])).toBe(0); // crash
       |          ^

  at cents (cart.js:5:21)
    3 | }
    4 | function cents(line) {
    5 |   return line.price.cents;
      |                     ^
    6 | }
  at total (cart.js:2:16)
  at cases.test.js:11:10`;

const SETUPS = RUNNERS.flatMap((runner) => [true, false].map((setup) => ({ runner, setup })));

describe.each(SETUPS)('under $runner, with the setup file: $setup', ({ runner, setup }) => {
  let output;
  beforeAll(async () => {
    const run = await runTests(runner, FILES, { setup, args: ['--maxWorkers=2'] });
    expect(run.status).toBe(1);
    ({ output } = run);
  });

  const sites = ['plain', 'local helper', 'callback', 'cause', 'cycle', 'assert', 'snapshot', 'properties'];
  // Without the plugin, Vitest's ten frames end within lodash.
  test.each(setup || runner === 'jest' ? [...sites, 'deep'] : sites)('the site of "%s" is its test line', (title) => {
    expectSite(output, 'cases.test.js', CASES, title);
  });

  test('a crash reads the same everywhere', () => expect(reportOf(output, '› crash')).toBe(CRASH));

  test('a plain expect leaves one frame, and a helper its origin too', () => {
    expect(placesIn(reportOf(output, '› plain'))).toEqual(['cases.test.js:8:13']);
    expect(reportOf(output, '› local helper')).toContain('at expectPositive (cases.test.js:5:17)\n');
  });

  test('causes, properties and diffs are kept', () => {
    expect(reportOf(output, '› cause')).toContain('Caused by: Error: duplicate key');
    if (setup) expect(reportOf(output, '› cause')).toContain("{ code: '23505' }");
    expect(reportOf(output, '› properties')).toContain("{ code: 'EREFUSED' }");
    expect(reportOf(output, '› assert')).toMatch(/- +"colour": "blue",\n +\+ +"colour": "red"/);
    expect(reportOf(output, '› cycle')).toContain('Circular');
  });

  test('a frame quoted in a message stays in the message', () => {
    expect(reportOf(output, '› quoted frame')).toMatch(
      /^ {2}Error: crashed\n +at job \(\/srv\/remote\/run.js:4:2\)\n\n/,
    );
  });

  test('each error of a test prints, once', () => {
    for (const message of ['first', 'second', 'in afterAll']) {
      expect(output.match(new RegExp(`^ {2}Error: ${message}$`, 'gm'))).toHaveLength(1);
    }
  });

  test('a shared error prints once with its count, and different ones stay apart', () => {
    expect(output.match(/^FAIL .*› row.*/gm)).toEqual([
      'FAIL cases.test.js › shared › row 1 (the same error in 5 tests)',
    ]);
    expect(reportOf(output, '› differs 1')).toMatch(
      /\n {2}1 more failure at this line:\n {4}differs 2\n[^]*(?:Received:|\+) 2$/m,
    );
  });

  test('a file that cannot load shows the line', () => {
    expect(markedLine(reportOf(output, 'load.test.js'))).toBe('total(0);');
    expect(placesIn(reportOf(output, 'syntax.test.js'))[0]).toMatch(/^syntax.test.js:2:/);
    expect(reportOf(output, 'missing.test.js')).toContain('nowhere.js');
    expect(placesIn(reportOf(output, 'missing.test.js'))[0]).toMatch(/^missing.test.js:1:/);
    for (const file of ['syntax', 'missing']) expect(reportOf(output, `${file}.test.js`)).not.toMatch(FOREIGN_FRAME);
    expect(reportOf(output, 'empty.test.js')).toMatch(/at least one test|No test suite found/);
  });

  test('the run ends with the faults, a command, the hidden count and the totals', () => {
    expect(output).toMatch(
      /\nFailures\n(?: {2}.*\n)+\nRerun\n {2}(?:FAILSITE_VALUES=all )?npx .*\n\n\d+ frames hidden; FAILSITE_TRACE=full shows them\.\n[^]*Tests:? +19 failed/,
    );
    // Only the test process can tell that an assertion has values which were not read.
    expect(output.includes('\n  FAILSITE_VALUES=all npx ')).toBe(setup);
  });
});

test.each([true, false])('Jest reads the same in band and in workers, with the setup file: %s', async (setup) => {
  const runs = await Promise.all(
    [['-i'], ['--maxWorkers=2', '--no-cache']].map((args) =>
      runTests('jest', FILES, { setup, args, options: '{ values: false }' }),
    ),
  );
  const [inBand, inWorkers] = runs.map(({ output, project }) =>
    output
      .replaceAll(project.root, '')
      .split('\nFailures\n')[0]
      .split(/^(?=FAIL)/m)
      .filter((block) => block.includes('\n\n'))
      .map((block) => block.trim())
      .sort(),
  );
  expect(inBand.length).toBeGreaterThan(15);
  expect(inWorkers).toEqual(inBand);
});

test('Vitest: soft assertions, unhandled errors, annotations and an empty aggregate all show', async () => {
  const source = `test('soft', async ({ annotate }) => {
    await annotate('see the ticket');
    expect.soft(1).toBe(2);
    expect.soft(3).toBe(4);
  });
  test('leaks', async () => {
    Promise.reject(new Error('nobody caught me'));
    await new Promise((resolve) => setTimeout(resolve, 20));
  });
  test('nothing', () => Promise.any([]));`;
  const { output, status } = await runTests('vitest', { 'a.test.js': source });
  expect(status).toBe(1);
  expect(placesIn(reportOf(output, '› soft'))).toEqual(['a.test.js:3:20', 'a.test.js:4:20']);
  expect(reportOf(output, '› soft')).toContain('notice: see the ticket');
  expect(reportOf(output, 'FAIL a.test.js')).toMatch(
    /nobody caught me[^]*at a.test.js:7:20\n\n.*Unhandled Rejection .*"leaks"/,
  );
  expect(reportOf(output, '› nothing')).toContain('AggregateError: All promises were rejected');
  expect(output).toMatch(/Errors +1 error/);
});
