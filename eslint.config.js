import path from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A folder of src/ imports only from itself and from those after it. docs/architecture.md says what each holds.
const FOLDERS = 'report gherkin render assert view site options failure compare source show stack base'.split(' ');
// These know nothing of a run, so an adapter and the test process may use any of their files.
const OPEN = ['options', 'failure', 'show', 'stack', 'base'];

/** Of the other folders, an adapter may import these doors alone. */
function doorsFor([, adapter, part]) {
  if (part === 'worker') return ['src/capture/index.js'];
  return adapter === 'log' ? ['src/render/index.js'] : ['src/report/index.js', 'src/gherkin/index.js'];
}

/** Why the file `from` may not import `to`, if it may not. Both are lists of names from the repository's root. */
function objection(from, to) {
  const isWorker = (file) => file[0] === 'reporters' && file[2] === 'worker';
  if (from[0] === 'reporters') {
    const doors = doorsFor(from);
    const isOwn = to[0] === 'reporters' && to[1] === from[1] && (isWorker(to) || !isWorker(from));
    const isOpen = doors.includes(to.join('/')) || (to[0] === 'src' && OPEN.includes(to[1]));
    return isOwn || isOpen ? undefined : `It may import its own folder, ${doors.join(', ')} and ${OPEN.join(', ')}.`;
  }
  if (from[0] === 'matchers' && to[0] === 'matchers') return undefined;
  if (to[0] !== 'src') return `It may not import from ${to[0]}/.`;
  if (from[0] === 'matchers' || from.join('/') === 'src/index.ts') return undefined;
  if (!FOLDERS.includes(from[1]) && from[1] !== 'capture') return 'It is in none of the folders of the layout.';
  // The test process parses only to read a failure's values.
  const forCapture = ['capture', 'compare', ...(from[2] === 'values' ? ['source'] : []), ...OPEN];
  const allowed = from[1] === 'capture' ? forCapture : FOLDERS.slice(FOLDERS.indexOf(from[1]));
  return allowed.includes(to[1]) ? undefined : `${from[1]}/ may import from ${allowed.join(', ')}.`;
}

const layout = {
  create(context) {
    const namesOf = (file) => path.relative(import.meta.dirname, file).split(path.sep);
    function check({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const message = objection(namesOf(context.filename), namesOf(path.resolve(context.filename, '..', source.value)));
      if (message) context.report({ node: source, message: `This import breaks the layout. ${message}` });
    }
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};

export default defineConfig(
  { ignores: ['dist', '**/coverage', '.scratch'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    // Terminal escapes are this package's subject matter.
    rules: { 'no-control-regex': 'off' },
  },
  {
    files: ['src/**/*.ts', 'matchers/**/*.ts', 'reporters/**/*.ts'],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { failsite: { rules: { layout } } },
    rules: { 'failsite/layout': 'error' },
  },
  {
    files: ['examples/**', 'test/**'],
    languageOptions: { globals: { ...globals.jest, ...globals.browser } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
