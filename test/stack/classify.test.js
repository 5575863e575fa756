import { expect, test } from 'vitest';
import { classifyPath } from '../../src/stack/classify.js';

test.each([
  ['/app/src/a.js', 'user', undefined],
  ['/app/jest-demo/packages/x/build/a.js', 'user', undefined],
  ['/app/my_node_modules/a.js', 'user', undefined],
  ['/other/packages/ui/a.js', 'user', undefined],
  ['/app/node_modules/lodash/a.js', 'dependency', 'lodash'],
  ['/app/node_modules/jest-extended/a.js', 'dependency', 'jest-extended'],
  ['/app/node_modules/jest/node_modules/@scope/x/a.js', 'dependency', '@scope/x'],
  ['/app/node_modules/.pnpm/zod@4.0.0/node_modules/zod/a.js', 'dependency', 'zod'],
  ['/app/.yarn/cache/zod-npm-4.0.0-1f.zip/node_modules/zod/a.js', 'dependency', 'zod'],
  ['/app/node_modules/.vite/vitest/1f/deps/@testing-library_dom.js', 'dependency', '@testing-library/dom'],
  ['/app/node_modules/.pnpm/jest-circus@30.0.0/node_modules/jest-circus/a.js', 'runner', 'jest-circus'],
  ['/app/node_modules/@vitest/runner/a.js', 'runner', '@vitest/runner'],
  ['/app/node_modules/failsite/dist/cjs/index.js', 'failsite', 'failsite'],
  ['node:internal/timers', 'node', undefined],
  ['<anonymous>', 'node', undefined],
  ['index 0', 'node', undefined],
])('%s is %s code', (file, kind, name) => expect(classifyPath(file, '/app')).toEqual({ kind, package: name }));

test('a project that lies in a node_modules folder is still the user’s', () => {
  expect(classifyPath('/x/node_modules/app/a.js', '/x/node_modules/app').kind).toBe('user');
});
