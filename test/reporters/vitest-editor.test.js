// What Vitest's VS Code extension is sent, by a stand-in for it.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lineOf } from '../support/marks.js';
import { createProject } from '../support/project.js';
import { configFor, FOREIGN_FRAME, reportOf, runTests } from '../support/runners.js';

// Vitest sends updates at most every 100 ms. The pauses have it send failures while their file, or their test, still runs.
const SOURCE = `const pause = () => new Promise((resolve) => setTimeout(resolve, 300));
function expectFree(cents) {
  expect(cents).toBe(0); // helper
}
test('is free', () => {
  console.log('pricing tea');
  expectFree(1); // is free
});
test('waits', async () => { // declaration
  await Promise.resolve();
  await new Promise(() => {}); // waits
}, 500);
describe('with a slow hook', () => {
  afterEach(async () => {
    await pause();
    console.error(new Error('no price list'));
  });
  test('is cleaned up', () => {
    expectFree(2); // is cleaned up
  });
});
describe('is set up', () => {
  beforeAll(() => {
    expectFree(3); // is set up
  });
  test('never runs', () => {});
});
test('passes', pause);
test('is last', () => {
  expectFree(4); // is last
});`;
const FILES = { 'a.test.js': SOURCE };
const REWRITING = '{ rewriteResults: true }';
const at = (mark, column) => [`${lineOf(SOURCE, mark)}:${column}`];

async function runInEditor(settings) {
  const editor = fs.readFileSync('test/support/vitest-editor.js');
  const project = createProject({ ...configFor('vitest', settings), ...FILES, 'editor.mjs': editor });
  const { output, status } = await project.node(['editor.mjs']);
  expect(status, output).toBe(1);
  const { failures, logs } = JSON.parse(project.read('editor.json'));
  // The editor keeps a marker from every update, so each test gets a list of the places.
  const markers = {};
  for (const { name, marker } of failures) markers[name] = [...new Set([...(markers[name] ?? []), marker])];
  return { output, failures, logs, markers };
}

describe.each([
  ['the reporter', {}],
  ['the plugin', { plugin: true }],
  ['the plugin and projects', { plugin: true, config: 'projects: [{ extends: true }]' }],
])('with %s', (_, settings) => {
  test('rewriteResults puts each marker at the site, and the editor alone has the logs', async () => {
    const { markers, logs, output } = await runInEditor({ ...settings, options: REWRITING });
    expect(markers).toEqual({
      'is free': at('is free', 3),
      waits: at('waits', 3),
      'is cleaned up': at('is cleaned up', 5),
      'is set up': at('is set up', 5),
      'is last': at('is last', 3),
    });
    expect(logs.filter((log) => log.includes('pricing tea'))).toHaveLength(1);
    expect(output).not.toMatch(/^pricing tea/m);
    expect(output).not.toMatch(FOREIGN_FRAME);
  });
});

test('without rewriteResults the editor gets what it gets without failsite', async () => {
  const [ours, stock] = [await runInEditor({}), await runInEditor({ stock: true })];
  expect(ours.markers).toEqual(stock.markers);
  expect(ours.markers).toMatchObject({ 'is free': at('helper', 17), waits: at('declaration', 1) });
  expect(ours.output).not.toMatch(/^pricing tea/m);
});

test("under silent: 'passed-only' a failed test's logs are left to the editor too", async () => {
  const { output } = await runInEditor({ config: "silent: 'passed-only'" });
  expect(output).toContain('FAIL a.test.js › is free');
  expect(output).not.toMatch(/^pricing tea/m);
});

test('the report is the same as in a terminal', async () => {
  const settings = { options: REWRITING, config: 'silent: true' };
  const [editor, terminal] = [await runInEditor(settings), await runTests('vitest', FILES, settings)];
  for (const title of ['is free', 'waits', 'is cleaned up', 'is set up', 'is last'])
    expect(reportOf(editor.output, `› ${title}`)).toBe(reportOf(terminal.output, `› ${title}`));
  expect(reportOf(editor.output, '› is cleaned up')).toContain('no price list');
});

test('the editor gets the words that a transform leaves, changed once', async () => {
  const transform = '({ message }) => `[${message}]`';
  const { failures } = await runInEditor({ options: `{ rewriteResults: true, transform: ${transform} }` });
  expect(failures).not.toEqual([]);
  for (const { message } of failures) expect(message).toMatch(/^\[[^[]/);
});
