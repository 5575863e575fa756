import { builtFile } from '../../../src/base/installed.js';

const flag = () => ` --require=${JSON.stringify(builtFile('cjs/node-test-preload.js'))}`;

export function withPreload(): void {
  process.env.NODE_OPTIONS = (process.env.NODE_OPTIONS ?? '') + flag();
}

export function withoutPreload(): void {
  const rest = process.env.NODE_OPTIONS?.replace(flag(), '');
  if (rest) process.env.NODE_OPTIONS = rest;
  else delete process.env.NODE_OPTIONS;
}
