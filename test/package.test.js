import fs from 'node:fs';
import { expect, test } from 'vitest';
import { createProject, execute } from './support/project.js';

// Released programs depend on these names, so the lists only ever grow.
const EXPORTS = {
  failsite:
    'CleanAssertionError callChain callSite default defineErrors fail formatError helper helpers retrace rootCause step',
  'failsite/matchers': 'defineMatchers matchers',
  'failsite/jest': 'default',
  'failsite/vitest': 'default failsite',
  'failsite/cucumber': 'default',
  'failsite/mocha': 'createReporter default',
  'failsite/node-test': 'createReporter default',
  'failsite/playwright': 'default',
};

test.each(['require', 'await import'])('every entry point exports its names with %s', async (load) => {
  const script = `(async () => { for (const name of ${JSON.stringify(Object.keys(EXPORTS))}) console.log(Object.keys(${load}(name)).sort().join(' ')); })()`;
  const { output } = await createProject({ 'load.cjs': script }).node(['load.cjs']);
  expect(output.trim().split('\n')).toEqual(Object.values(EXPORTS));
});

test('every CommonJS file runs in strict mode, as its source does', () => {
  const files = fs
    .readdirSync('dist/cjs')
    .filter((name) => name.endsWith('.js') && !/^(?:gherkin|parser|sequences)/.test(name));
  expect(files).toContain('vitest-worker.js');
  const isStrict = (text) => /^(?:#!.*\n)?"use strict";/.test(text);
  expect(files.filter((name) => !isStrict(fs.readFileSync(`dist/cjs/${name}`, 'utf8')))).toEqual([]);
});

test('the demo shows each runner before and after, with what the README shows', async () => {
  const { status, output } = await execute(process.execPath, ['examples/demo.js'], { cwd: '.' });
  expect(status).toBe(0);
  expect(output.match(/at test\/cart\.test\.js:15:3/g)).toHaveLength(2);
  expect(output).toContain('FAIL mocha/cart.js › checks out');
  const samples = [...fs.readFileSync('README.md', 'utf8').matchAll(/^```text\n([^]*?)^```/gm)];
  expect(samples.length).toBeGreaterThan(1);
  for (const [, sample] of samples) expect(output).toContain(sample);
});
