// Before Vitest 4.1, the preload has to require Vitest's ES modules. Where it cannot, the setup file does its work.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { expectSite } from '../support/marks.js';
import { install } from './install.js';
import { VITE, VITEST } from './versions.js';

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
test('looks', () => {
  console.log('SEEN', JSON.stringify([__vitest_worker__.config.setupFiles.length, process.execArgv]));
});`;

describe.each([3, '4.0'])('Vitest %s', (vitest) => {
  let project;
  beforeAll(async () => {
    const packages = { vitest: VITEST[vitest], vite: VITE[vitest] };
    project = await install({ node: 20, packages, files: { 'a.test.js': SOURCE } });
  });
  afterAll(() => project?.remove());

  const withFlags = (...execArgv) => (vitest === 3 ? { poolOptions: { forks: { execArgv } } } : { execArgv });
  const inPool = (pool) => ({ test: { name: pool, pool, globals: true } });

  async function run(config, reporter) {
    project.write({ 'vitest.config.mjs': `export default ${JSON.stringify({ test: { globals: true, ...config } })};` });
    const { output } = await project.shell(`npx vitest run --reporter=${reporter}`);
    const seen = [...output.matchAll(/^SEEN (.*)/gm)].map(([, json]) => JSON.parse(json));
    return { output, setupFiles: seen.map(([count]) => count).sort(), flags: seen.map(([, all]) => all).sort() };
  }

  test.each([
    ['forks', {}, [0]],
    ["forks with the user's flags", withFlags('--expose-gc'), [0]],
    ['forks that cannot require ES modules', withFlags('--no-experimental-require-module'), [1]],
    ['forks beside threads', { projects: ['forks', 'threads'].map(inPool) }, [0, 1]],
    ...(vitest === 3 ? [['threads by a glob', { poolMatchGlobs: [['**/a.test.js', 'threads']] }, [1]]] : []),
  ])('in %s, the lines are found and a test sees only its own flags', async (_, config, setupFiles) => {
    const [stock, ours] = [await run(config, 'default'), await run(config, 'failsite/vitest')];
    expectSite(ours.output, 'a.test.js', SOURCE, 'hangs');
    expect(ours.output).toMatch(/declared .*a\.test\.js:6:1/);
    expect(ours.setupFiles).toEqual(setupFiles);
    expect(ours.flags).toEqual(stock.flags);
  });
});
