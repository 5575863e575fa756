import { stripVTControlCharacters } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { createProject } from '../../support/project.js';
import { cleanChunks, lines } from './clean.js';

const project = createProject({
  'node_modules/each/index.js': 'module.exports = (items, visit) => items.map((item) => visit(item));',
  'cart.js': lines(
    `const each = require('each');`,
    `const cents = (line) => line.price.cents;`,
    `exports.total = (lines) => each(lines, cents);`,
  ),
  'main.js': lines(
    `function checkOut() {`,
    `  try { require('./cart.js').total([{}]); }`,
    `  catch (cause) { throw Object.assign(new Error('no sale', { cause }), { code: 'E_SALE' }); }`,
    `}`,
    `Error.stackTraceLimit = 30;`,
    `checkOut();`,
  ),
  'cart.test.js': lines(
    `const { total } = require('./cart.js');`,
    `it('totals', () => {`,
    `  console.log('Error: only logged');`,
    `  total([{}]);`,
    `});`,
  ),
  'features/cart.feature': lines('Feature: cart', '  Scenario: totals', '    Given a line'),
  'features/steps.js': lines(
    `const { total } = require('../cart.js');`,
    `require('@cucumber/cucumber').Given('a line', () => {`,
    `  total([{}]);`,
    `});`,
  ),
});

const CRASH = "TypeError: Cannot read properties of undefined (reading 'cents')";
const IN_CART = ['cart.js:2:36', 'cart.js:3:28'];
const TOOLS = {
  node: {
    run: (env) => project.node(['main.js'], { env }),
    places: ['main.js:3:39', 'main.js:6:1', ...IN_CART, 'main.js:2:30', 'main.js:6:1'],
    error: 'main.js:3:39  Error: no sale',
  },
  jest: {
    run: (env) => project.run('jest', ['--transform={}'], { env }),
    places: ['cart.test.js:3:11', ...IN_CART, 'cart.test.js:4:3'],
  },
  vitest: {
    run: (env) => project.run('vitest', ['run', '--globals'], { env }),
    places: [...IN_CART, 'cart.test.js:4:3'],
  },
  mocha: { run: (env) => project.run('mocha', ['cart.test.js'], { env }), places: [...IN_CART, 'cart.test.js:4:3'] },
  cucumber: { run: (env) => project.run('cucumber', [], { env }), places: [...IN_CART, 'features/steps.js:3:3'] },
};

const FRAME = /^\s*(?:at .*|❯ .*:\d+:\d+)$/;
const plainLines = (log) => stripVTControlCharacters(log).split('\n');
const framesOf = (log) => plainLines(log).filter((line) => FRAME.test(line));
const proseOf = (log) =>
  log.split('\n').filter((line) => !FRAME.test(stripVTControlCharacters(line)) && !line.includes('lines matching'));

describe.each(Object.entries(TOOLS))('the output of %s', (tool, { run, places, error }) => {
  describe.each([
    ['plain', {}],
    ['in colour', { NO_COLOR: undefined, FORCE_COLOR: '1' }],
  ])('%s', (_, env) => {
    let log, cleaned;
    beforeAll(async () => {
      const { stdout, stderr } = await run(env);
      log = stdout + stderr;
      cleaned = await project.run('failsite', ['--summary'], { input: log });
    });

    test("keeps exactly the project's frames", () => {
      expect(log.includes('\x1b[')).toBe('FORCE_COLOR' in env);
      expect(framesOf(log).join('\n')).toContain('node_modules/each');
      expect(framesOf(cleaned.stdout).map((line) => /([^\s(]+:\d+:\d+)\)?(?: \{)?$/.exec(line)?.[1])).toEqual(places);
      expect(cleaned.status).toBe(0);
    });

    test('keeps every other line', () => {
      expect(proseOf(cleaned.stdout)).toEqual(proseOf(log));
      if (tool === 'node')
        expect(plainLines(cleaned.stdout).join('\n')).toMatch(/cause stack trace \.\.\. \{\n {2}code/);
    });

    test('counts one error, and the hidden frames', () => {
      expect(cleaned.stderr).toBe(
        lines(
          ...(tool === 'node' ? [] : ['The test run failed. 1 test failed.']),
          '1 error, 1 distinct',
          `  1  ${error ?? `${IN_CART[0]}  ${CRASH}`}`,
          `${framesOf(log).length - places.length} frames hidden; FAILSITE_TRACE=full shows them.`,
        ),
      );
    });

    test("is cleaned alike as another machine's CI log, saved by PowerShell", () => {
      const saved = (text) => {
        const moved = text.replaceAll(project.root, '/home/runner/shop').split('\n');
        return `\ufeff${moved.map((line) => `2030-01-02T03:04:05.1234567Z web-1  | ${line}\r\n`).join('')}`;
      };
      const { bytes } = cleanChunks([Buffer.from(saved(log), 'utf16le')], '--root', '/home/runner/shop');
      expect(bytes.toString('utf16le')).toBe(saved(cleaned.stdout));
    });
  });
});
