// Before Vitest 4.1, a worker has to load more of Vitest, and must get the copy that is running. Tests are called otherwise too.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { APP, REJECTIONS, TIMEOUTS, WAITS } from '../capture/track/cases.js';
import { expectSite } from '../support/marks.js';
import { install } from './install.js';
import { pinned, VITE, VITEST } from './versions.js';

const SOURCE = `function checkOrder(name) {
  test(name, () => {
    expect(1).toBe(2);
  });
}
checkOrder('made by a function');
test('hangs', async () => {
  await null;
  await new Promise(() => {}); // hangs
}, 200);
test('asserts too little', () => {
  expect.assertions(1);
});
test('knows its name', () => {
  expect(process.execArgv.join()).not.toContain('failsite/dist');
  expect(expect.getState().currentTestName).toBe('knows its name');
});`;

const ENVIRONMENT = `export default {
  name: 'bare',
  transformMode: 'ssr',
  setup() {
    process.env = {};
    return { teardown() {} };
  },
};`;

describe.each([3, '4.0'])('Vitest %s', (vitest) => {
  let project;
  beforeAll(async () => {
    const packages = { vitest: VITEST[vitest], vite: VITE[vitest], ...pinned('tsx') };
    project = await install({
      node: 20,
      packages,
      files: { 'a.test.js': SOURCE, 'app.js': APP, 'env.js': ENVIRONMENT, 'waits.test.js': WAITS },
    });
  });
  afterAll(() => project?.remove());

  const withFlags = (...execArgv) => (vitest === 3 ? { poolOptions: { forks: { execArgv } } } : { execArgv });

  test.each([
    ...['forks', 'threads', 'vmThreads', 'vmForks'].map((pool) => [pool, { pool }]),
    ['forks without isolation', { isolate: false }],
    ['the forks of a project', { projects: [{ test: { name: 'shop', globals: true } }] }],
    ['forks with a setup file', { setupFiles: ['app.js'] }],
    ['forks with an environment that replaces the variables', { environment: './env.js' }],
    ['forks with tsx', withFlags('--import', 'tsx')],
    ['forks with every dependency inlined', { server: { deps: { inline: true } } }],
  ])('in %s, the results hold and the lines are found', async (_, config) => {
    project.write({ 'vitest.config.mjs': `export default ${JSON.stringify({ test: { globals: true, ...config } })};` });
    const { output } = await project.shell('npx vitest run a.test.js --reporter=failsite/vitest');
    expect(output).toMatch(/Tests +3 failed \| 1 passed \(4\)/);
    expectSite(output, 'a.test.js', SOURCE, 'hangs');
    expect(output).toMatch(/declared .*a\.test\.js:6:1/);
  });

  test('each way to wait has its line', async () => {
    project.write({ 'vitest.config.mjs': 'export default { test: { globals: true } };' });
    const { output } = await project.shell('npx vitest run waits --reporter=failsite/vitest');
    for (const title of [...TIMEOUTS, ...REJECTIONS])
      expect(expectSite(output, 'waits.test.js', WAITS, title), title).toMatch(/while waiting here|\(waiting\)/);
  });
});
