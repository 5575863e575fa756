// Copies the parser of @cucumber/gherkin into one built file, with its licence. The package and its own dependencies
// would nearly double every install, though only those who use jest-cucumber or vitest-cucumber need it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);
const folder = path.dirname(require.resolve('@cucumber/gherkin/package.json'));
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

export function buildGherkin(outfile) {
  const { name, version } = require('@cucumber/gherkin/package.json');
  const licence = fs.readFileSync(path.join(folder, 'LICENSE'), 'utf8');
  return build({
    stdin: { contents, resolveDir: path.dirname(entry) },
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    charset: 'utf8',
    minifyWhitespace: true,
    banner: { js: `/*! The parser of ${name} ${version}\n\n${licence}*/` },
    plugins: [enumOnly],
  });
}
