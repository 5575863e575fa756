import { checkSetUp } from './checks.js';
import { REACT_FILES, testSuite } from './shop.js';
import { JEST, pinned } from './versions.js';

function checkJest(name, { jest, suite, config = {}, packages, files, command = 'npx jest', ...rest }) {
  const failsite = { reporters: ['failsite/jest'], setupFilesAfterEnv: ['failsite/jest/setup'] };
  checkSetUp(`Jest ${jest}, ${name}`, {
    ...rest,
    runner: 'jest',
    command,
    packages: { jest: JEST[jest], ...packages },
    paths: suite.paths,
    files: { ...suite.files, ...files, 'jest.config.json': JSON.stringify({ ...failsite, ...config }) },
  });
}

const tsJest = (target) => ({
  suite: testSuite('ts'),
  packages: pinned('ts-jest', 'typescript', '@types/jest'),
  config: { preset: 'ts-jest' },
  files: {
    'tsconfig.json': JSON.stringify({
      compilerOptions: { target, module: 'CommonJS', strict: true, esModuleInterop: true },
    }),
  },
});

const esmMode = {
  suite: testSuite('esm'),
  type: 'module',
  config: { transform: {} },
  command: 'NODE_OPTIONS=--experimental-vm-modules npx jest',
};

checkJest('babel-jest with preset-env', {
  jest: 29,
  node: 20,
  suite: testSuite('esm'),
  packages: pinned('@babel/core', '@babel/preset-env'),
  files: {
    'babel.config.json': JSON.stringify({ presets: [['@babel/preset-env', { targets: { node: 'current' } }]] }),
  },
});

checkJest('ts-jest with the target ES2016', { jest: 29, node: 24, ...tsJest('ES2016') });

checkJest('ts-jest with the target ES2022', { jest: 30, node: 20, ...tsJest('ES2022') });

checkJest('ESM mode', { jest: 29, node: 20, ...esmMode });

checkJest('ESM mode', { jest: 30, node: 24, ...esmMode });

const swc = { jsc: { parser: { syntax: 'typescript', tsx: true }, transform: { react: { runtime: 'automatic' } } } };

checkJest('@swc/jest and React', {
  jest: 30,
  node: 24,
  suite: testSuite('ts'),
  packages: {
    'jest-environment-jsdom': JEST[30],
    ...pinned('@swc/core', '@swc/jest', 'react', 'react-dom', '@testing-library/dom', '@testing-library/react'),
  },
  config: { testEnvironment: 'jsdom', transform: { '\\.[jt]sx?$': ['@swc/jest', swc] } },
  files: REACT_FILES,
});

checkJest('CommonJS in a pnpm workspace', {
  jest: 30,
  node: 20,
  suite: testSuite('cjs', { workspace: 'commonjs' }),
  packages: { '@shop/cart': 'workspace:*', ...pinned('typescript') },
  build: 'pnpm exec tsc -p packages/cart',
  command: 'pnpm exec jest',
});
