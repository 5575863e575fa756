import vm from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { runTests } from '../support/runners.js';

test('both entry points work in a browser bundle', async () => {
  const { root } = createProject({
    'page.js': `import { fail, formatError, helper, step } from 'failsite';
      import { matchers } from 'failsite/matchers';
      const check = helper(function check() { fail('no'); });
      function caller() { check(1); }
      try { step('page', caller); } catch (error) { report(error.stack, formatError(error), Object.keys(matchers)); }`,
  });
  const options = { absWorkingDir: root, entryPoints: ['page.js'], bundle: true, platform: 'browser', write: false };
  const { outputFiles } = await build(options);
  let seen;
  vm.runInNewContext(outputFiles[0].text, { report: (...values) => (seen = values) }, 'https://example.test/page.js');
  expect(seen[0]).toMatch(/^CleanAssertionError: no\n\nin page\n +at caller /);
  expect(seen[1]).toContain('CleanAssertionError: no');
  expect(seen[2]).toContain('toHaveCause');
});

test("both load in Jest's sandboxes, where the notes change no comparison of errors", async () => {
  const body = `const { callChain, CleanAssertionError, fail, helper } = require('failsite');
    const { matchers } = require('failsite/matchers');
    test('importing registers nothing', () => expect(expect(1).toHaveCause).toBeUndefined());
    test('a chain has the names of its functions', () => {
      const prepare = Error.prepareStackTrace;
      function inner() { return callChain(); }
      function outer() { return inner(); }
      expect(outer()).toBe('outer => inner');
      expect(Error.prepareStackTrace).toBe(prepare);
    });
    test('a noted error equals a plain one', () => {
      expect.extend(matchers);
      const made = helper(() => new RangeError('no'))();
      expect(Object.keys(made)).toEqual([]);
      expect(made).toEqual(new RangeError('no'));
      expect(made).toStrictEqual(new RangeError('no'));
      expect({ made }).toMatchObject({ made: new RangeError('no') });
      expect(helper(() => fail('no'))).toThrow(new CleanAssertionError('no'));
      expect(() => helper(fail)('no')).toBlameCaller();
    });`;
  // Written whole, the docblock would put this file itself in jsdom.
  const files = { 'node.test.js': body, 'dom.test.js': `/** @jest-${'environment'} jsdom */\n${body}` };
  const { output, status } = await runTests('jest', files, {
    stock: true,
    args: ['-i'],
    config: `transform: { '\\\\.js$': 'babel-jest' },`,
  });
  expect(output).toContain('6 passed, 6 total');
  expect(status).toBe(0);
});

test.each([
  ['the stock reporter', { stock: true }, false],
  ['our reporter and the setup file', {}, false],
  ['our reporter alone', { setup: false }, true],
])('in Jest with %s, notes are enumerable only where a worker must send them', async (_, settings, isSent) => {
  const body = `const assert = require('node:assert');
    const { fail, helper, retrace } = require('failsite');
    test('notes', () => {
      assert.deepStrictEqual(helper((text) => new Error(text))('a'), new Error('a'));
      const early = new Error('a');
      assert.deepStrictEqual(retrace(early), new Error('a'));
      expect.assertions(1);
      try { helper(fail)('no'); } catch (error) { expect(Object.keys(error).includes('__failsite')).toBe(${isSent}); }
    });`;
  const { output, status } = await runTests('jest', { 'a.test.js': body }, { config: 'transform: {},', ...settings });
  expect(status, output).toBe(0);
});
