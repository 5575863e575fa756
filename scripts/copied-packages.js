// Copies three packages into the build, each as one file with its licence. As dependencies, the two parsers would add 7 MB
// to every install.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const entry = require.resolve('@cucumber/gherkin');

const contents = `module.exports = {
  AstBuilder: require('./AstBuilder.js').default,
  dialects: require('./gherkin-languages.json'),
  GherkinClassicTokenMatcher: require('./GherkinClassicTokenMatcher.js').default,
  Parser: require('./Parser.js').default,
};`;

// The parser takes one enum from @cucumber/messages.
const enumOnly = {
  name: 'enum-only',
  setup(bundler) {
    const { StepKeywordType } = createRequire(entry)('@cucumber/messages');
    bundler.onResolve({ filter: /^@cucumber\/messages$/ }, () => ({ path: 'messages', namespace: 'enum' }));
    bundler.onLoad({ filter: /^/, namespace: 'enum' }, () => ({
      contents: `exports.StepKeywordType = ${JSON.stringify(StepKeywordType)};`,
    }));
  },
};

function copy(name, outfile, options) {
  const manifest = require.resolve(`${name}/package.json`);
  const licence = fs.readFileSync(path.join(path.dirname(manifest), 'LICENSE'), 'utf8');
  return build({
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    charset: 'utf8',
    minify: true,
    banner: { js: `/*! From ${name} ${require(manifest).version}\n\n${licence}*/` },
    ...options,
  });
}

export const buildGherkin = (outfile) =>
  copy('@cucumber/gherkin', outfile, { stdin: { contents, resolveDir: path.dirname(entry) }, plugins: [enumOnly] });

export const buildParser = (outfile) =>
  copy('@babel/parser', outfile, { entryPoints: [require.resolve('@babel/parser')] });

/** The test process needs this one, and under Yarn's Plug'n'Play Vite loads our setup file from where no dependency resolves. */
export const buildSequences = (outfile) =>
  copy('@jest/diff-sequences', outfile, { entryPoints: [require.resolve('@jest/diff-sequences')] });
