import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CUCUMBER, JEST, NODE, VITEST } from './versions.js';

const { peerDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

test.each([
  ['jest', JEST],
  ['expect', JEST],
  ['@jest/reporters', JEST],
  ['vitest', VITEST],
  ['@cucumber/cucumber', CUCUMBER],
])('the peer range of %s has the tested major versions and no other', (name, tested) => {
  const majors = peerDependencies[name].split(' || ').map((range) => /^\^(\d+)\./.exec(range)?.[1]);
  expect(majors).toEqual(Object.keys(tested));
});

test.each(Object.entries({ Node: NODE, Jest: JEST, Vitest: VITEST, Cucumber: CUCUMBER }))(
  'docs/versions.md lists the tested versions of %s',
  (name, tested) => {
    const row = new RegExp(`^\\| ${name} +\\| (.*?) +\\|$`, 'm').exec(fs.readFileSync('docs/versions.md', 'utf8'));
    expect(row[1]).toBe(Object.values(tested).join(', '));
  },
);
