// The operands and equalities of `expect` are not public, so each version must be tried.
import { afterAll, beforeAll, describe, test } from 'vitest';
import { CONFIG, expectSaid, fileOf, SAID, SAID_BODIES } from '../compare/cases.js';
import { configFor } from '../support/runners.js';
import { install } from './install.js';
import { JEST, pinned, VITE, VITEST } from './versions.js';

const packagesOf = (runner, version) =>
  runner === 'jest'
    ? { jest: JEST[version], ...pinned('@swc/core', '@swc/jest', 'chai') }
    : { vitest: VITEST[version], vite: VITE[version], ...pinned('chai') };

describe.each([
  ['jest', '29.0', 20],
  ['jest', 29, 24],
  ['vitest', 3, 20],
  ['vitest', '4.0', 22],
  ['vitest', 5, 26],
])('%s %s, on Node %s', (runner, version, node) => {
  let project, output;
  beforeAll(async () => {
    const files = { ...configFor(runner, { config: CONFIG[runner] }), ...fileOf(SAID_BODIES) };
    project = await install({ node, packages: packagesOf(runner, version), files });
    ({ output } = await project.shell(runner === 'jest' ? 'npx jest' : 'npx vitest run'));
  });
  afterAll(() => project?.remove());

  test.each(Object.keys(SAID))('%s is explained', (title) => expectSaid(output, title));
});
