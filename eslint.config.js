import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const importsNothingFrom = (files, group) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message: 'See docs/architecture.md.' }] }] },
});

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
  },
  importsNothingFrom(['src/**'], ['**/reporters/**', '**/matchers/**']),
  importsNothingFrom(['matchers/**'], ['**/reporters/**']),
  importsNothingFrom(['reporters/**'], ['**/matchers/**']),
  {
    files: ['examples/**', 'test/**'],
    languageOptions: { globals: { ...globals.jest, ...globals.browser } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
