// The sample project, in each dialect. The suites are written with `import` and `export`, and without types.

// Types that take up lines of their own, so that a position is right only if it has been source-mapped.
const TYPES = `interface Line {
  price?: { cents: number };
}
`;

const cart = (typed) => `${typed ? TYPES : ''}
function cents(line${typed ? ': Line' : ''}) {
  return line.price${typed ? '!' : ''}.cents;
}

export function total(lines${typed ? ': Line[]' : ''}) {
  let sum = 0;
  for (const line of lines) sum += cents(line);
  return sum;
}

export function hang() {
  return new Promise(() => {});
}

export function decline() {
  return new Promise((_, reject) => {
    setTimeout(() => reject(new Error('card declined')), 10);
  });
}
`;

const checks = (typed, assertion) => `import { fail, helper } from 'failsite';
${assertion.preamble}
export function expectFree(sum${typed ? ': number' : ''}) {
  ${assertion.isZero};
}

export const expectPaid = helper((sum${typed ? ': number' : ''}) => {
  if (sum > 0) fail('there is more to pay');
});
`;

/** The title has what a shell or a regular expression would misread, and is the start of another. */
export const RERUN_TITLE = `adds (1 + 1) "it's" $HOME`;

const TESTS = `
describe('cart', () => {
  test('has values', () => {
    const lines = [{ price: { cents: 5 } }];
    expect(total(lines) === 0).toBe(true);
  });

  test(${JSON.stringify(RERUN_TITLE)}, () => {
    expect(total([])).toBe(2);
  });

  test(${JSON.stringify(`${RERUN_TITLE} again`)}, () => {
    expect(total([])).toBe(0);
  });

  test('calls a function', () => {
    expectFree(5);
  });

  test('calls a helper', () => {
    expectPaid(5);
  });

  test('crashes', async () => {
    await Promise.resolve();
    total([{}]);
  });

  test('times out', async () => {
    await Promise.resolve();
    await hang();
  }, 300);

  test('is declined', async () => {
    await Promise.resolve();
    await decline();
  });
});
`;

const STEPS = `
Given('a full cart', function () {
  const lines = [{ price: { cents: 5 } }];
  if (total(lines) > 0) fail('not free');
});

Given('a wrong sum', function () {
  assert.strictEqual(total([]), 2);
});

Given('a right sum', function () {
  assert.strictEqual(total([]), 0);
});

Given('a function', function () {
  expectFree(5);
});

Given('a helper', function () {
  expectPaid(5);
});

Given('a crash', async function () {
  await Promise.resolve();
  total([{}]);
});

Given('a long wait', { timeout: 300 }, async function () {
  await Promise.resolve();
  await hang();
});

Given('a declined card', async function () {
  await Promise.resolve();
  await decline();
});
`;

const SCENARIOS = {
  'has values': 'a full cart',
  [RERUN_TITLE]: 'a wrong sum',
  [`${RERUN_TITLE} again`]: 'a right sum',
  'calls a function': 'a function',
  'calls a helper': 'a helper',
  crashes: 'a crash',
  'times out': 'a long wait',
  'is declined': 'a declined card',
};

function toCommonJs(source) {
  const names = [...source.matchAll(/^export \w+ (\w+)/gm)].map(([, name]) => name);
  const body = source.replace(/^import (.*) from (.*);/gm, 'const $1 = require($2);').replace(/^export /gm, '');
  return `${body}\nmodule.exports = { ${names.join(', ')} };\n`;
}

const inDialect = (dialect, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, dialect === 'cjs' ? toCommonJs(text) : text]));

const importsOf = (cartId, checksId) => `import { decline, hang, total } from '${cartId}';
import { expectFree, expectPaid } from '${checksId}';
`;

/** The cart as a TypeScript package of a pnpm workspace, which the tests load from its build. */
const WORKSPACE = {
  cart: 'packages/cart/src/cart.ts',
  files: (type) => ({
    'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    'packages/cart/package.json': JSON.stringify({ name: '@shop/cart', version: '1.0.0', type, main: 'dist/cart.js' }),
    'packages/cart/tsconfig.json': JSON.stringify({
      compilerOptions: { target: 'ES2022', module: 'NodeNext', sourceMap: true, outDir: 'dist', types: [] },
      include: ['src'],
    }),
  }),
};

/** The files of a Jest or Vitest suite in `dialect` ('cjs', 'esm' or 'ts'), and the `paths` of its three parts. */
export function testSuite(dialect, { workspace } = {}) {
  const typed = dialect === 'ts';
  const [extension, suffix] = typed ? ['ts', ''] : ['js', '.js'];
  const paths = {
    cart: workspace ? WORKSPACE.cart : `src/cart.${extension}`,
    checks: `test/checks.${extension}`,
    test: `test/cart.test.${extension}`,
  };
  const imports = importsOf(workspace ? '@shop/cart' : `../src/cart${suffix}`, `./checks${suffix}`);
  const files = inDialect(dialect, {
    [paths.cart]: cart(typed),
    [paths.checks]: checks(typed, { preamble: '', isZero: 'expect(sum).toBe(0)' }),
    [paths.test]: imports + TESTS,
  });
  if (workspace) Object.assign(files, WORKSPACE.files(workspace), { [paths.cart]: cart(true) });
  return { files, paths };
}

/** The same suite for Mocha or node:test, with node:assert. `suffix` is the extension in its imports. */
export function assertSuite(runner, dialect, suffix = '.js') {
  const [typed, extension] = [dialect === 'ts', dialect === 'ts' ? 'ts' : 'js'];
  const paths = {
    cart: `src/cart.${extension}`,
    checks: `src/checks.${extension}`,
    test: `test/cart.test.${extension}`,
  };
  const preamble = `import assert from 'node:assert';\n`;
  // Node 22 gives up on all that is left of a file once nothing keeps its process alive.
  const alive = 'const timer = setInterval(() => {}, 1000);\nafter(() => clearInterval(timer));\n';
  const head =
    runner === 'mocha' ? 'const test = it;\n' : `import { after, describe, test } from 'node:test';\n${alive}`;
  const tests = TESTS.replace(/expect\((.*)\)\.toBe\((.*)\)/g, 'assert.strictEqual($1, $2)');
  const timed =
    runner === 'mocha'
      ? tests.replace('}, 300)', '}).timeout(300)')
      : tests.replace('}, 300)', '})').replace("'times out', ", "'times out', { timeout: 300 }, ");
  const files = inDialect(dialect, {
    [paths.cart]: cart(typed),
    [paths.checks]: checks(typed, { preamble, isZero: 'assert.strictEqual(sum, 0)' }),
    [paths.test]: preamble + importsOf(`../src/cart${suffix}`, `../src/checks${suffix}`) + head + timed,
  });
  return { files, paths };
}

/** The same suite as a Cucumber feature and its steps. */
export function featureSuite(dialect) {
  const paths = { cart: 'src/cart.js', checks: 'features/checks.js', test: 'features/steps.js' };
  const preamble = `import assert from 'node:assert';\n`;
  const given = `import { Given } from '@cucumber/cucumber';\nimport { fail } from 'failsite';\n`;
  const files = inDialect(dialect, {
    [paths.cart]: cart(false),
    [paths.checks]: checks(false, { preamble, isZero: 'assert.strictEqual(sum, 0)' }),
    [paths.test]: preamble + given + importsOf('../src/cart.js', './checks.js') + STEPS,
  });
  const scenarios = Object.entries(SCENARIOS).map(([title, step]) => `\n  Scenario: ${title}\n    Given ${step}\n`);
  return { files: { ...files, 'features/cart.feature': `Feature: cart\n${scenarios.join('')}` }, paths };
}

export const REACT_FILES = {
  'src/price.jsx': `export function Price({ line }) {
  const amount = line.price.cents;
  return <p>{amount} cents</p>;
}
`,
  'test/price.test.jsx': `import { render, screen } from '@testing-library/react';
import { Price } from '../src/price.jsx';

test('finds no text', () => {
  render(<Price line={{ price: { cents: 5 } }} />);
  screen.getByText('free');
});

test('waits for a text', async () => {
  render(<Price line={{ price: { cents: 5 } }} />);
  await screen.findByText('paid', {}, { timeout: 50 });
});

test('renders no price', () => {
  render(<Price line={{}} />);
});
`,
};

/** A library whose frames use up all that Node keeps of a stack, and a test that calls it. */
export const DEEP_FILES = {
  'test/node_modules/ledger/package.json': JSON.stringify({ name: 'ledger', version: '1.0.0' }),
  'test/node_modules/ledger/index.js': `exports.post = function post(depth) {
  if (depth === 0) throw new Error('the ledger is closed');
  post(depth - 1);
};
`,
  // Vite moves the imports and drops the types, so a line that is not source-mapped is wrong.
  'test/ledger.test.ts': `${TYPES}
import { post } from 'ledger';

test('fails deep in a library', () => {
  const depth: number = 30;
  post(depth);
});
`,
};
