import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { FOREIGN_FRAME, placesIn } from '../support/runners.js';
import { block, cucumberProject } from '../support/run-cucumber.js';

const RUNS = {
  cucumber: (from) => cucumberProject({}, { from }).bare([]),
  'jest-cucumber': (from) => createProject({}, { from }).run('jest'),
  'vitest-cucumber': (from) => createProject({}, { from }).run('vitest', ['run']),
};

test.each([
  ['cucumber', 'features/steps/basket.js:14:10', 'features/steps/basket.js:14:16'],
  ['jest-cucumber', 'features/basket.test.js:16:26', 'features/basket.test.js:16:12'],
  ['vitest-cucumber', 'features/basket.test.js:26:28', 'features/basket.test.js:38:14'],
])('the %s example fails at its two steps', async (name, assertion, call) => {
  const { status, output } = await RUNS[name](`examples/${name}`);
  expect(status).toBe(1);
  expect(placesIn(output)).toEqual([
    'features/basket.feature:13',
    assertion,
    'features/basket.feature:18 with the example at features/basket.feature:23',
    'src/basket.js:5:60',
    call,
  ]);
  expect(output).toContain(block('> 13 |   Then the total is 1200', '     |   ^'));
  expect(output).toContain(block('> 18 |   Then the total is 450', '     |   ^'));
  expect(output).toContain('23 |     | spoon | 3     | 450   |');
  expect(output).toContain("\n  TypeError: Cannot read properties of undefined (reading 'cents')\n");
  expect(output).not.toMatch(FOREIGN_FRAME);
});
