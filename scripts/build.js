// Builds dist/cjs, which has each module once, and dist/esm, whose entry points only pass its exports on.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { buildGherkin, buildParser, buildSequences } from './copied-packages.js';

/** What tests and helpers import. */
const LIBRARY = { index: 'src/index.ts', matchers: 'matchers/index.ts' };
/** What the runners load as reporters, each with the names that it exports besides its default. */
const REPORTERS = {
  jest: [],
  vitest: ['failsite'],
  cucumber: [],
  mocha: ['createReporter'],
  'node-test': ['createReporter'],
  playwright: [],
};
/** What is loaded by its file's name: in the test process, or when it is first needed. */
const PARTS = {
  cli: 'reporters/log/cli.ts',
  'jest-failures': 'reporters/jest/failures.ts',
  'jest-worker': 'reporters/jest/worker/install.ts',
  'vitest-failures': 'reporters/vitest/failures.ts',
  'vitest-worker': 'reporters/vitest/worker/install.ts',
  'cucumber-steps': 'reporters/cucumber/worker/step-hooks.ts',
  'mocha-worker': 'reporters/mocha/worker/parallel.ts',
  'node-test-worker': 'reporters/node-test/worker/install.ts',
  'node-test-preload': 'reporters/node-test/worker/preload.ts',
  'cucumber-worker': 'reporters/cucumber/worker/parallel.ts',
};

const common = { platform: 'node', target: 'node20', logLevel: 'warning' };
const bundled = { ...common, bundle: true, packages: 'external', format: 'esm' };

const copiedSequences = {
  name: 'copied-sequences',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^@jest\/diff-sequences$/ }, () => ({ path: './sequences.js', external: true })),
};

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}

/** esbuild can share code between entries in ES modules only, so a second pass turns each file into CommonJS. */
async function buildCommonJs(entryPoints) {
  const { outputFiles } = await build({
    ...bundled,
    entryPoints,
    plugins: [copiedSequences],
    splitting: true,
    outdir: 'dist/cjs',
    write: false,
  });
  // Whatever is given the file's address, such as createRequire, must take a path as well as a URL.
  const options = { ...common, format: 'cjs', define: { 'import.meta.url': '__filename' }, banner: '"use strict";' };
  for (const { path: file, text } of outputFiles) write(file, (await transform(text, options)).code);
  write('dist/cjs/package.json', '{ "type": "commonjs" }\n');
}

fs.rmSync('dist', { recursive: true, force: true });
const reporters = Object.fromEntries(Object.keys(REPORTERS).map((name) => [name, `reporters/${name}/index.ts`]));
await Promise.all([
  buildGherkin('dist/cjs/gherkin.js'),
  buildParser('dist/cjs/parser.js'),
  buildSequences('dist/cjs/sequences.js'),
  buildCommonJs({ ...LIBRARY, ...reporters, ...PARTS }),
  // The runner evaluates a setup file for each test file, so it stands alone.
  build({
    ...bundled,
    format: 'cjs',
    entryPoints: ['reporters/jest/worker/setup.ts'],
    outfile: 'dist/cjs/jest-setup.js',
  }),
  build({ ...bundled, entryPoints: ['reporters/vitest/worker/setup.ts'], outfile: 'dist/esm/vitest-setup.js' }),
]);
// A browser's bundle has no `createRequire`, so these two import their CommonJS files.
for (const name of Object.keys(LIBRARY)) {
  const names = Object.keys(createRequire(import.meta.url)(`../dist/cjs/${name}.js`));
  const lines = [`export { ${names.filter((each) => each !== 'default').join(', ')} } from '../cjs/${name}.js';`];
  // Node gives the whole of `module.exports` as the default, and some bundlers its `default`.
  if (names.includes('default'))
    lines.push(`import entry from '../cjs/${name}.js';`, 'export default entry.default ?? entry;');
  write(`dist/esm/${name}.js`, `${lines.join('\n')}\n`);
}
// Mocha 11 takes a module itself for the reporter.
for (const name of ['mocha', 'mocha-worker'])
  fs.appendFileSync(`dist/cjs/${name}.js`, 'module.exports = Object.assign(module.exports.default, module.exports);\n');
for (const [name, others] of Object.entries(REPORTERS)) {
  const lines = [
    `import { createRequire } from 'node:module';`,
    `const entry = createRequire(import.meta.url)('../cjs/${name}.js');`,
    ...others.map((other) => `export const ${other} = entry.${other};`),
    'export default entry.default;',
  ];
  write(`dist/esm/${name}.js`, `${lines.join('\n')}\n`);
}

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/esm/types'];
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' });
  fs.cpSync('dist/esm/types', 'dist/cjs/types', { recursive: true });
}
