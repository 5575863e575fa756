// Runs Jest with the settings of docs/editors.md, and the arguments that vscode-jest 6.4 puts after them.
import path from 'node:path';
import { expect, test } from 'vitest';
import { expectSite, lineOf } from '../support/marks.js';
import { createProject, execute } from '../support/project.js';
import { configFor } from '../support/runners.js';
import { blocksOf } from './pages.js';

const SOURCE = `function expectFree(cents) {
  expect(cents).toBe(0); // helper
}
test('is free', () => {
  expectFree(1); // is free
});
test('waits', async () => { // declaration
  await new Promise(() => {}); // waits
}, 200);`;

const blocks = blocksOf('docs/editors.md');
const [PLAIN, WITH_OPTIONS] = blocks
  .filter(({ language }) => language === 'jsonc')
  .map(({ code }) => JSON.parse(code.replace(/^\/\/.*/, ''))['jest.jestCommandLine']);

function editorProject() {
  const project = createProject({
    ...configFor('jest', { options: '{ rewriteResults: true }' }),
    'a.test.js': SOURCE,
    'editor-reporter.cjs': blocks.find(({ code }) => code.startsWith('// editor-reporter.cjs')).code,
    'extension.cjs': "module.exports = class { onRunComplete() { console.error('the extension heard'); } };",
  });
  return { ...project, shell: (...words) => execute('sh', ['-c', words.join(' ')], { cwd: project.root }) };
}

async function runInEditor(commandLine) {
  const { root, shell, read } = editorProject();
  const { output, status } = await shell(
    commandLine,
    `--testLocationInResults --json --useStderr --outputFile results.json "${root}/a.test.js" --no-coverage`,
    `--reporters default --reporters "${root}/extension.cjs" --watchAll=false --runTestsByPath`,
  );
  expect(status, output).toBe(1);
  expect(output).toContain('the extension heard');
  // The extension reads the results when it sees these words, and marks the first line that they give for the test file.
  expect(output).toContain('Test results written to');
  const { assertionResults } = JSON.parse(read('results.json')).testResults[0];
  const markers = assertionResults.map(({ failureMessages }) =>
    Number(/a\.test\.js:(\d+)/.exec(failureMessages[0])[1]),
  );
  return { output, markers };
}

const linesOf = (...marks) => marks.map((mark) => lineOf(SOURCE, mark));

test("the config's reporters are not used", async () => {
  const { output, markers } = await runInEditor('npm exec -- jest');
  expect(output).toContain('● is free');
  expect(markers).toEqual(linesOf('helper', 'declaration'));
});

test.each([
  [PLAIN, ['helper', 'declaration']],
  [WITH_OPTIONS, ['is free', 'waits']],
])('%s prints our report, and marks %j', async (commandLine, marks) => {
  const { output, markers } = await runInEditor(commandLine);
  for (const title of ['is free', 'waits']) expectSite(output, 'a.test.js', SOURCE, title);
  expect(output).not.toContain('●');
  expect(output.match(/^Tests: /gm)).toHaveLength(1);
  expect(markers).toEqual(linesOf(...marks));
});

test.each([PLAIN, WITH_OPTIONS])('%s lets the extension list the test files', async (commandLine) => {
  const { root, shell } = editorProject();
  const { stdout, status } = await shell(commandLine, '--listTests --json --watchAll=false');
  expect([status, JSON.parse(stdout)]).toEqual([0, [path.join(root, 'a.test.js')]]);
});
