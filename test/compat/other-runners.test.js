import { expect, test } from 'vitest';
import { commandsOf } from '../support/rerun.js';
import { markedLine, placesIn, reportOf } from '../support/runners.js';
import { checkSetUp } from './checks.js';
import { findChromium } from './chromium.js';
import { install } from './install.js';
import { assertSuite } from './shop.js';
import { MOCHA, pinned, PLAYWRIGHT } from './versions.js';

const TS_NODE = {
  packages: pinned('ts-node', 'typescript', '@types/node'),
  files: {
    'tsconfig.json': JSON.stringify({
      compilerOptions: { target: 'ES2022', module: 'NodeNext' },
      'ts-node': { transpileOnly: true },
    }),
  },
};

function check(runner, name, { dialect, suffix, flags = '', packages, files, ...setUp }) {
  const suite = assertSuite(runner, dialect, suffix);
  const start =
    runner === 'mocha' ? 'npx mocha --reporter failsite/mocha' : 'node --test --test-reporter failsite/node-test';
  checkSetUp(name, {
    ...suite,
    ...setUp,
    runner,
    packages,
    files: { ...suite.files, ...files },
    command: `${start} ${flags} ${suite.paths.test}`,
  });
}

const mocha = (version, more) => ({ mocha: MOCHA[version], ...more });

check('mocha', 'Mocha 11, in CommonJS', { node: 20, dialect: 'cjs', packages: mocha(11) });
check('mocha', 'Mocha 11, with ts-node', {
  ...TS_NODE,
  node: 22,
  dialect: 'ts',
  flags: '-r ts-node/register',
  suffix: '',
  packages: mocha(11, TS_NODE.packages),
});
check('mocha', 'Mocha 12, in parallel', {
  node: 24,
  dialect: 'esm',
  type: 'module',
  flags: '--parallel --jobs=2',
  packages: mocha(12),
});
check('mocha', 'Mocha 12, with tsx', {
  node: 24,
  dialect: 'ts',
  type: 'module',
  flags: '--import=tsx',
  packages: mocha(12, pinned('tsx')),
});
check('mocha', "Mocha 12, with Node's type stripping", {
  node: 26,
  dialect: 'ts',
  type: 'module',
  suffix: '.ts',
  packages: mocha(12),
});

check('node-test', 'node:test, with tsx', {
  node: 22,
  dialect: 'ts',
  type: 'module',
  flags: '--import=tsx',
  packages: pinned('tsx'),
});
check('node-test', 'node:test, with ts-node', {
  ...TS_NODE,
  node: 22,
  dialect: 'ts',
  flags: '-r ts-node/register',
  suffix: '',
});
check('node-test', 'node:test, without isolation', { node: 24, dialect: 'cjs', flags: '--test-isolation=none' });
check('node-test', "node:test, with Node's type stripping", { node: 26, dialect: 'ts', type: 'module', suffix: '.ts' });

test("Playwright, with a page in Chromium: the spec's line, the call log and the trace", async () => {
  const launchOptions = { executablePath: findChromium(), args: ['--disable-background-networking'] };
  const project = await install({
    node: 24,
    packages: { '@playwright/test': PLAYWRIGHT[1] },
    files: {
      'playwright.config.ts': `export default ${JSON.stringify({ expect: { timeout: 500 }, use: { launchOptions, trace: 'on' } })};`,
      'cart-page.ts': `import { expect, type Page } from '@playwright/test';
export class CartPage {
  constructor(private readonly page: Page) {}
  async expectTotal(text: string) {
    await expect(this.page.locator('#total')).toHaveText(text);
  }
}`,
      'cart.spec.ts': `import { test } from '@playwright/test';
import { CartPage } from './cart-page';
test('totals', async ({ page }) => {
  await page.setContent('<p id="total">250</p>');
  await new CartPage(page).expectTotal('300');
});
test('passes', () => {});`,
    },
  });
  const { output, status } = await project.shell('npx playwright test --reporter failsite/playwright');
  const report = reportOf(output, '› totals');
  expect([status, placesIn(report)]).toEqual([1, ['cart-page.ts:5:47', 'cart.spec.ts:5:28']]);
  expect(markedLine(report)).toBe("await new CartPage(page).expectTotal('300');");
  expect(report).toContain('locator resolved to <p id="total">250</p>');
  expect(report).toMatch(/trace: npx playwright show-trace test-results\/\S+\/trace\.zip/);
  expect((await project.shell(commandsOf(output)[0])).output).toMatch(/^Running 1 test[^]*^ {2}1 failed/m);
  expect(project.installed().filter((name) => /^(?:mocha|jest|vitest)$/.test(name))).toEqual([]);
  project.remove();
});
