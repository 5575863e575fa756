// The exact versions that the set-ups install. docs/versions.md lists them.
export const NODE = { 20: '20.20.2', 22: '22.22.2', 24: '24.16.0', 26: '26.10.0' };
export const BUN = '1.3.11';
export const POWERSHELL = '7.6.6';
export const JEST = { '29.0': '29.0.3', 29: '29.7.0', 30: '30.5.2' };
export const VITEST = { 3: '3.2.7', '4.0': '4.0.18', 4: '4.1.12', 5: '5.1.2' };
export const CUCUMBER = { 12: '12.9.0', 13: '13.3.0' };
export const MOCHA = { 11: '11.8.0', 12: '12.0.3' };
export const PLAYWRIGHT = { 1: '1.66.1' };
export const VITE = { 3: '7.3.8', '4.0': '7.3.8', 4: '8.3.4', 5: '8.3.4' };
export const UNSERVED = { jest: '28.1.3', vitest: '2.1.9', cucumber: '11.3.0' };

const OTHERS = {
  '@types/node': '20.19.43',
  '@yarnpkg/cli-dist': '4.18.1',
  'ts-node': '10.9.2',
  tsx: '4.23.16',
  yarn: '1.22.22',
  '@babel/core': '7.29.21',
  '@babel/preset-env': '7.29.20',
  '@rollup/wasm-node': '4.69.3',
  '@swc/core': '1.16.31',
  '@swc/jest': '0.2.39',
  '@testing-library/dom': '10.4.2',
  '@testing-library/react': '16.3.3',
  '@types/jest': '30.0.0',
  chai: '6.3.0',
  'esbuild-wasm': '0.28.2',
  jsdom: '26.1.0',
  playwright: '1.66.1',
  pnpm: '10.34.10',
  react: '19.3.1',
  'react-dom': '19.3.1',
  'ts-jest': '29.4.15',
  typescript: '5.9.3',
};

export const pinned = (...names) => Object.fromEntries(names.map((name) => [name, OTHERS[name]]));
