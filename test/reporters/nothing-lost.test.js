// What a stock reporter tells and ours once did not. test/differential compares the two at large.
import { beforeAll, describe, expect, test } from 'vitest';
import { expectSite } from '../support/marks.js';
import { rerun } from '../support/rerun.js';
import { placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';

const CASES = `import { execFileSync } from 'node:child_process';
import { handlers, hangs } from './shop.js';
const failure = (properties) => Object.assign(new Error('invalid'), properties);
const loud = (text) => text.toUpperCase();
test('child process', () => {
  const script = "for (let n = 0; n < 300; n++) console.error(n); console.log('in ' + 'stdout'); console.error('FA' + 'TAL'); process.exitCode = 1";
  execFileSync(process.execPath, ['-e', script], { stdio: 'pipe' });
});
test('long diff', () => {
  const rows = (odd) => Array.from({ length: 2000 }, (_, n) => (n % 30 ? n : n + odd));
  expect(rows('a')).toEqual(rows('b'));
});
test('long list', () => { throw failure({ details: Array(8).fill({ field: 'postcode', problem: loud('is required') }) }); });
test('errors by field', () => { throw failure({ errors: { email: [loud('is taken')] } }); });
test('other response', () => { throw failure({ response: { statusCode: 400, message: [loud('no email')] } }); });
test('borrowed stack', () => { throw Object.assign(new Error('mine'), { name: 'ShopError', stack: new TypeError('theirs').stack }); });
test('same words', () => { throw Object.assign(new Error('alike'), { name: 'ShopError', stack: new TypeError('alike').stack }); });
test('named body', function checksOut() { handlers.pay(); });
describe('made', () => {
  hangs('by a factory');
});
`;
const SHOP = `export const handlers = {
  ['p' + 'ay']: () => {
    throw new Error('declined');
  },
};
export function hangs(title) {
  test(title, async () => {
    await new Promise(() => {});
  }, 100);
}`;

describe.each(RUNNERS.flatMap((runner) => [true, false].map((setup) => ({ runner, setup }))))(
  'under $runner, with the setup file: $setup',
  ({ runner, setup }) => {
    let report;
    beforeAll(async () => {
      const { output } = await runTests(runner, { 'a.test.js': CASES, 'shop.js': SHOP }, { setup });
      report = (title) => reportOf(output, `› ${title}`);
    });

    test('a long message keeps both ends, and bytes are text that is not repeated', () => {
      expect(report('child process')).toMatch(/Command failed[^]*more lines; FAILSITE_TRACE=full[^]*\n {2}FATAL\n/);
      expect(report('child process')).not.toMatch(/Buffer \{|stderr:/);
      // Vitest's own copy of an error has no bytes.
      if (setup || runner === 'jest') expect(report('child process')).toContain("stdout: Buffer 'in stdout\\n'");
    });

    test.runIf(setup)('a long diff gives way to the first differences and their count', () => {
      expect(report('long diff')).toContain('67 differences (FAILSITE_TRACE=full shows the diff)');
    });

    test.skipIf(setup)('a long diff keeps every changed line', () => {
      expect(report('long diff').match(/^ {2}[-+] +"\d+[ab]",$/gm)).toHaveLength(134);
      expect(report('long diff')).toContain('FAILSITE_TRACE=full shows all');
    });

    test('properties of any size and shape show', () => {
      expect(report('long list').match(/IS REQUIRED/g)).toHaveLength(8);
      expect(report('long list')).toContain("errors by field\n      { errors: { email: ['IS TAKEN'] } }");
      expect(report('long list')).toContain(
        "other response\n      { response: { statusCode: 400, message: ['NO EMAIL'] } }",
      );
    });

    test("an error with another's stack keeps its own name and message", () => {
      expect(report('borrowed stack')).toMatch(/^ {2}ShopError: mine\n/);
      expect(report('same words')).toMatch(/^ {2}ShopError: alike\n/);
      if (runner === 'jest') expect(report('borrowed stack')).toContain('Its stack starts with: TypeError: theirs');
    });

    test('frames keep the names that the source does not spell out, and a body its own', () => {
      expect(report('named body')).toMatch(/at pay \(shop\.js:3:11\)\n(?:.*\|.*\n)+ {2}at checksOut \(a\.test\.js:18:/);
    });

    test("a timeout in a factory's test names the factory's call, and not the suite", () => {
      expect(placesIn(report('by a factory'))).toEqual([setup ? 'shop.js:8:5' : 'shop.js:7:3']);
      expect(report('by a factory').match(/declared through.*/g)).toEqual([
        'declared through the call at a.test.js:20:3',
      ]);
    });
  },
);

describe.each(RUNNERS)('under %s, tests that share an error', (runner) => {
  const names = ['alpha', 'beta', 'gamma', 'delta', 'epsilon', 'zeta (1)'];
  const source = `import './hook.js';\n${names.map((name) => `test('${name}', () => { globalThis.warned = true; });`).join('\n')}
    test('alpha passes', () => {});`;
  const files = {
    'hook.js':
      "afterEach(() => { const { warned } = globalThis; globalThis.warned = false; if (warned) throw new Error('warned'); });",
    'a.test.js': source,
    'b.test.js': source,
  };

  test('are all named, and all run again', async () => {
    const { output, project } = await runTests(runner, files);
    for (const file of 'ab') for (const name of names) expect(output).toContain(`${file}.test.js › ${name}`);
    const again = await rerun(output, project.root);
    expect(again.output).toMatch(/Tests:? +12 failed(?:, | \| )2 skipped/);
  });

  test('are all named in compact output', async () => {
    const { output } = await runTests(runner, files, { options: '{ compact: true }' });
    expect(output.match(/zeta \(1\)/g)).toHaveLength(2);
  });
});

test.each([true, false])("Jest: node:assert's and Testing Library's errors, with the setup file: %s", async (setup) => {
  const source = `/** @jest-${'environment'} jsdom */
    const { AssertionError } = require('node:assert');
    const { screen } = require('@testing-library/dom');
    test('message only', () => {
      throw new AssertionError({ message: 'no lines' }); // message only
    });
    test('values', () => { throw new AssertionError({ message: 'differs', actual: 300, expected: 450 }); });
    test('dom', async () => {
      document.body.innerHTML = '<p>cold</p>';
      await screen.findByText('boiling', {}, { timeout: 50 }); // dom
    });`;
  const { output } = await runTests('jest', { 'a.test.js': source }, { setup });
  expect(expectSite(output, 'a.test.js', source, 'message only')).toMatch(/^ {2}AssertionError: no lines\n\n +3 \|/);
  expect(reportOf(output, '› values')).toMatch(/^ {2}AssertionError: differs\n\n {2}Expected value +450\n.*\n +300/);
  expect(output).not.toMatch(/at new\b/);
  expect(expectSite(output, 'a.test.js', source, 'dom').match(/<body>/g)).toHaveLength(1);
});

test('Vitest: a worker that dies or cannot start is explained', async () => {
  const files = {
    'dies.test.js': "test('a', () => { process.kill(process.pid, 'SIGKILL'); });",
    // In two parts, or Vitest would take it for this file's own.
    'cannot.test.js': `// @vitest-${'environment'} no-such-dom\ntest('a', () => {});`,
  };
  const { output, status } = await runTests('vitest', files);
  expect(status).toBe(1);
  expect(output).toMatch(/Caused by: Error: Worker exited unexpectedly/);
  expect(output).toMatch(/Failed to start forks worker for test files .*cannot\.test\.js[^]*no-such-dom/);
  expect(output).not.toContain('thrown: {}');
});

test('Vitest: the advice for a wrongly shipped package, and the place of an annotation, show', async () => {
  const files = {
    'node_modules/mixed/package.json': '{ "name": "mixed", "type": "commonjs", "main": "index.js" }',
    'node_modules/mixed/index.js': 'export const one = 1;',
    'a.test.js': "import { createRequire } from 'node:module';\ncreateRequire(import.meta.url)('mixed');",
    'b.test.js':
      "test('noted', async ({ annotate }) => {\n  await annotate('see\\nthe ticket');\n  throw new Error('x');\n});",
  };
  const { output } = await runTests('vitest', files);
  expect(reportOf(output, 'a.test.js')).toMatch(/"mixed" seems to ship an ES Module[^]*inline: \["mixed"\]/);
  expect(reportOf(output, '› noted')).toContain('notice: see\n  the ticket (b.test.js:2:9)');
});

test('under Vitest, reports that wait in many batches print whole, in order and evenly spaced', async () => {
  const numbers = Array.from({ length: 300 }, (_, n) => n);
  const source = numbers.map((n) => `test('t${n}', () => expect('thé 🍵').toBe('${n}'));`).join('\n');
  const { output } = await runTests('vitest', { 'a.test.js': source }, { env: { FAILSITE_VALUES: '0' } });
  expect(output.match(/(?<=\S\n\nFAIL .* › t)\d+$/gm).map(Number)).toEqual(numbers);
  for (const n of numbers) expect(output).toContain(`expected 'thé 🍵' to be '${n}'`);
});

test("a function on Object.prototype keeps none of Vitest's results from the reporter", async () => {
  const source = `afterEach(() => { delete Object.prototype.extra; });
    test('pollutes', () => { Object.prototype.extra = function () {}; expect(1).toBe(2); });
    test('other', () => { expect(3).toBe(4); });`;
  const { output } = await runTests('vitest', { 'a.test.js': source });
  expect(output).toMatch(/Tests +2 failed \(2\)/);
  expect(reportOf(output, '› pollutes')).toContain('expected 1 to be 2');
});
