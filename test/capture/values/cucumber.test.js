import { beforeAll, expect, test } from 'vitest';
import { cucumberProject } from '../../support/run-cucumber.js';
import { reportOf } from '../../support/runners.js';
import { valuesIn } from './cases.js';

const STEPS = {
  world: 'expect(this.basket.length).to.equal(count);',
  helper: 'const prices = [9, 3];\n  expectSorted(prices);',
  fail: "const [left, right] = [2, 1];\n  if (left > right) fail('not sorted');",
  assert: 'assert.ok(this.basket.includes(count));',
};

const FILES = {
  ...Object.fromEntries(
    Object.keys(STEPS).map((name) => [
      `features/${name}.feature`,
      `Feature: Shop\n  Scenario: ${name}\n    Given a basket\n    Then ${name} has 3\n`,
    ]),
  ),
  'sorted.mjs': `import { expect } from 'chai';
export function expectSorted([left, right]) {
  expect(left <= right).to.equal(true);
}`,
  'features/steps.mjs': `import assert from 'node:assert';
import { Given, Then } from '@cucumber/cucumber';
import { expect } from 'chai';
import { fail } from 'failsite';
import { expectSorted } from '../sorted.mjs';
Given('a basket', function () {
  this.basket = [{ sku: 'tea', code: this.parameters.shop?.password }];
});
${Object.entries(STEPS)
  .map(([name, body]) => `Then('${name} has {int}', async function (count) {\n  await 0;\n  ${body}\n});`)
  .join('\n')}`,
};
const BASKET = "this.basket = [{ sku: 'tea', code: [withheld] }]";

let project;
beforeAll(() => void (project = cucumberProject(FILES)));

async function valuesWith({ args = [], options } = {}) {
  const parameters = ['--world-parameters', '{"shop":{"password":"made-up"}}'];
  const { output, status } = await project.cucumber({ options, args: [...parameters, ...args] });
  expect([status, output]).toEqual([1, expect.stringContaining('4 scenarios (4 failed)')]);
  expect(output).toContain(`'--world-parameters={"shop":{"password":"[withheld]"}}'`);
  return Object.fromEntries(Object.keys(STEPS).map((name) => [name, valuesIn(reportOf(output, `› ${name}`))]));
}

const PARALLEL = ['--parallel', '2'];

test.each([{}, { args: PARALLEL }])(
  "with %j, a step's report lists its variables, its World's and a helper's",
  async (settings) => {
    expect(await valuesWith(settings)).toEqual({
      world: [BASKET],
      helper: ['prices = [9, 3]', 'count = 3', 'left (in expectSorted) = 9', 'right (in expectSorted) = 3'],
      fail: ['left = 2', 'right = 1', 'count = 3'],
      assert: [BASKET, 'count = 3'],
    });
  },
);

test("'all' gives those of node:assert", async () => {
  expect((await valuesWith({ options: { values: 'all' } })).assert).toEqual([BASKET, 'count = 3']);
});

test.each([
  { options: { values: false } },
  { options: { setup: false } },
  { options: { values: false }, args: PARALLEL },
])('there are none with %j', async (settings) => expect(Object.values(await valuesWith(settings)).flat()).toEqual([]));
