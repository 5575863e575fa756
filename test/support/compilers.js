// Jest's compilers other than swc, as a `config` for `runTests`.

/** `extensions` is part of a regular expression. */
export const tsJest = (tsconfig, extensions = 'ts') =>
  `transform: { '\\\\.${extensions}$': ['ts-jest', { diagnostics: false, tsconfig: ${JSON.stringify(tsconfig)} }] },`;

export const BABEL = "transform: { '\\\\.js$': 'babel-jest' }";
export const BABEL_FILES = { 'babel.config.json': '{ "plugins": ["@babel/plugin-transform-modules-commonjs"] }' };
