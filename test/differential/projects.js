// The failing projects that run under both reporters.
import { failingBodies, SUPPORT, SUPPORT_NAMES } from './thrown-values.js';

// DIFFERENTIAL_SEED tries other values.
const BODIES = failingBodies(Number(process.env.DIFFERENTIAL_SEED ?? 10), 150);

const WRITTEN = `import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { hangs, rows } from './shop.js';
test('a long diff', () => {
  expect(rows(400, -1)).toEqual(rows(400, 399).map((row, n) => (n % 3 ? row : { ...row, n: -n })));
});
test('a child process', () => {
  const script = "for (let n = 0; n < 300; n++) console.error('step ' + n); console.error('FA' + 'TAL'); process.exitCode = 1";
  execFileSync(process.execPath, ['-e', script], { stdio: 'pipe' });
});
test('an assert', () => assert.deepStrictEqual({ colour: 'red' }, { colour: 'blue' }));
test('a count', () => { expect.assertions(2); });
test('a named body', async function checksOut() { await null; expect('tea').toBe('jam'); });
test('a logged error', async () => { console.log(new Error('handled').stack.split('\\n').length); throw new Error('after the log'); });
test('a long chain', () => {
  let error = new Error('the root');
  for (let n = 0; n < 30; n++) error = new Error('link ' + n, { cause: error });
  throw error;
});
hangs('a test from a factory');
describe('shared', () => {
  beforeEach(async () => { await null; throw new Error('no database'); });
  test.each(['alpha', 'beta', 'gamma', 'delta', 'epsilon', 'zeta'])('%s', () => {});
});
describe('clean-up', () => {
  afterEach(() => { throw new Error('second'); });
  test('two errors', () => { throw new Error('first'); });
});
`;

export const TEST_FILES = {
  'support.cjs': SUPPORT,
  'shop.js': `export const rows = (count, odd) => Array.from({ length: count }, (_, n) => ({ n, name: n === odd ? 'odd' : 'even' }));
export function hangs(title) {
  test(title, async () => {
    await new Promise(() => {});
  }, 100);
}`,
  'generated.test.js': `import { ${SUPPORT_NAMES} } from './support.cjs';
${BODIES.map(({ title, body }) => `test('${title}', ${body});`).join('\n')}`,
  'written.test.js': WRITTEN,
  'load.test.js': "import { rows } from './shop.js';\nrows(1)[5].name;\n",
  'missing.test.js': "import './nowhere.js';\n",
};

// Cucumber itself crashes on most values that are no errors, and on an error without a stack of its own.
const STEPS = BODIES.filter(({ body }) =>
  /(?:throw|=>) (?:edit\(|Object\.\w+\()?new [A-Z]\w*(?:Error|sal)?\(/.test(body),
)
  .filter(({ body }) => !/e\.stack = undefined|Symbol|freeze/.test(body))
  .concat(
    ['equal(600, 500)', "equal('tea', 'jam')", 'equal(false, true)', 'ok(0)'].map((call, n) => ({
      title: `assert ${n}.`,
      body: `() => assert.${call}`,
    })),
  );

/** The same errors for Mocha, node:test or Playwright, whose `it` comes from `head`. */
export const plainFiles = (head) => ({
  'support.cjs': SUPPORT,
  'test/a.test.js': `${head}const assert = require('node:assert/strict');
const { ${SUPPORT_NAMES} } = require('../support.cjs');
it('passes', () => {});
${STEPS.map(({ title, body }) => `it('${title}', ${body});`).join('\n')}`,
});

export const FEATURE_FILES = {
  'support.cjs': SUPPORT,
  'features/a.feature': `Feature: All\n${STEPS.map(({ title }) => `  Scenario: ${title}\n    Then ${title}\n`).join('')}`,
  'features/steps.js': `const assert = require('node:assert/strict');
const { Before, Then } = require('@cucumber/cucumber');
const { ${SUPPORT_NAMES} } = require('../support.cjs');
Before(() => {});
${STEPS.map(({ title, body }) => `Then('${title}', ${body});`).join('\n')}`,
};
