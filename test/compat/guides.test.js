// Fresh projects that follow the docs and nothing else.
import { expect, test } from 'vitest';
import { blocksOf, setUps } from '../docs/pages.js';
import { expectSite } from '../support/marks.js';
import { placesIn, reportOf } from '../support/runners.js';
import { install } from './install.js';
import { CUCUMBER, JEST, pinned, VITEST } from './versions.js';

test("the README's one line gives each runner the waiting line", async () => {
  const blocks = setUps().filter(({ runner }) => runner === 'jest' || runner === 'vitest');
  const source = "test('hangs', async () => {\n  await null;\n  await new Promise(() => {}); // hangs\n}, 200);";
  const files = { ...Object.fromEntries(blocks.map(({ file, code }) => [file, code])), 'a.test.js': source };
  const project = await install({ node: 24, packages: { jest: JEST[30], vitest: VITEST[5] }, files });
  for (const command of ['npx jest', 'npx vitest run --globals']) {
    expectSite((await project.shell(command)).output, 'a.test.js', source, 'hangs');
  }
  project.remove();
});

const STEPS = `import assert from 'node:assert';
import { Then } from '@cucumber/cucumber';

interface Basket {
  cents?: { total: number };
}

function total(basket: Basket): number {
  return basket.cents!.total;
}

Then('it adds up', function (): void {
  assert.equal(total({}), 5);
});`;

test.for([
  [12, 20],
  [13, 24],
])("the BDD guide's TypeScript set-ups give the right lines under Cucumber %i", async ([cucumber, node]) => {
  const configs = blocksOf('docs/bdd.md').flatMap(({ code }) => {
    const [, loader, type] = /^\/\/ cucumber\.mjs: (\S+), (CommonJS|ES modules)/.exec(code) ?? [];
    return loader ? { code, loader, type: type === 'CommonJS' ? 'commonjs' : 'module' } : [];
  });
  expect(configs.map(({ loader }) => loader)).toEqual(['tsx', 'tsx', 'ts-node']);
  const project = await install({
    node,
    packages: { '@cucumber/cucumber': CUCUMBER[cucumber], ...pinned('tsx', 'ts-node', 'typescript', '@types/node') },
    files: {
      'features/a.feature': 'Feature: F\n  Scenario: S\n    Then it adds up\n',
      'features/steps.ts': STEPS,
      'tsconfig.json': '{ "compilerOptions": { "module": "nodenext", "target": "es2022", "skipLibCheck": true } }',
    },
  });
  for (const { code, type } of configs) {
    project.write({ 'cucumber.mjs': code, 'package.json': JSON.stringify({ type }) });
    const report = reportOf((await project.shell('npx cucumber-js')).output, '› S');
    expect(placesIn(report), code + report).toEqual([
      'features/a.feature:3',
      'features/steps.ts:9:24',
      'features/steps.ts:13:16',
    ]);
  }
  project.remove();
});
