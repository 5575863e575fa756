import { beforeAll, describe, expect, test } from 'vitest';
import { createProject } from '../support/project.js';
import { CASES, helpersFor } from './cases.js';
import { caseFile, framesIn, HEADINGS, sectionsOf } from './marked-source.js';

const TITLES = Object.keys(CASES);
const RUNS = {
  jest: { file: 'a.test.js', run: (project) => project.run('jest') },
  vitest: {
    file: 'a.test.mjs',
    head: `import { test } from 'vitest';`,
    run: (project) => project.run('vitest', ['run']),
  },
  mocha: { file: 'a.test.mjs', declare: 'it', run: (project) => project.run('mocha', ['a.test.mjs']) },
  node: {
    file: 'a.test.mjs',
    head: `import { test } from 'node:test';`,
    run: (project) => project.node(['--test', '--test-reporter=spec', 'a.test.mjs']),
  },
  cucumber: {
    file: 'features/steps.mjs',
    head: `import { Given } from '@cucumber/cucumber';`,
    declare: 'Given',
    run: (project) => project.run('cucumber'),
  },
};
const FEATURE = `Feature: a\n${TITLES.map((title) => `Scenario: ${title}\nGiven ${title}\n`).join('')}`;

describe.each(Object.keys(RUNS))('under the stock reporter of %s', (runner) => {
  let result, sections, places, root;

  beforeAll(async () => {
    const { file, head = '', declare, run } = RUNS[runner];
    const helpers = helpersFor(runner);
    const preamble = runner === 'cucumber' ? helpers.preamble.replace('./', '../') : helpers.preamble;
    const tests = caseFile(file, head + preamble, CASES, declare);
    const project = createProject({ ...helpers.files, ...tests.files, 'features/a.feature': FEATURE });
    result = await run(project);
    sections = sectionsOf(result.output, TITLES, HEADINGS[runner]);
    places = { ...helpers.places, ...tests.places };
    root = project.root;
  });

  test('the run fails', () => expect(result.status).toBe(runner === 'mocha' ? TITLES.length : 1));

  test.each(TITLES.filter((title) => title !== 'a crash'))("the top frame is the caller's line: %s", (title) => {
    const frames = framesIn(sections[title], root);
    expect(frames[0], sections[title]).toBe(places[title]);
    expect(frames.join()).not.toContain('helpers.');
  });

  test('a crash keeps its origin', () => {
    expect(framesIn(sections['a crash'], root)[0]).toBe(places.origin);
  });

  test('a message shows intact', () => expect(sections['the class']).toMatch(/first line\n\s*second line/));

  if (runner !== 'jest' && runner !== 'node') {
    test('actual and expected give a diff', () => expect(sections['the class']).toMatch(/\+ +"id": [12]/));
  }

  test('the labels of steps show', () => {
    expect(sections.steps.match(/in checkout › row 3/g)).toHaveLength(1);
    expect(sections['steps around assert'].match(/in checkout › row 4/g)).toHaveLength(1);
  });

  test('the notes for our reporters do not show', () => expect(result.output).not.toContain('__failsite'));
});
