import { beforeAll, describe, expect, test } from 'vitest';
import { framesIn, HEADINGS, sectionsOf } from '../assert/marked-source.js';
import { createProject } from '../support/project.js';
import { FAILING, FAILING_LATER, lineOf, PASSING, projectFor } from './cases.js';

const FAILURES = [...Object.keys({ ...FAILING, ...FAILING_LATER }), 'crash'];
const RUNS = {
  jest: (project) => project.run('jest'),
  vitest: (project) => project.run('vitest', ['run']),
  node: (project) => project.node(['--test', '--test-reporter=spec', 'a.test.mjs']),
};

describe.each(Object.keys(RUNS))('under the stock reporter of %s', (runner) => {
  const { files, places } = projectFor(runner);
  let result, sections, framesOf;

  beforeAll(async () => {
    const project = createProject(files);
    result = await RUNS[runner](project);
    sections = sectionsOf(result.output, [...FAILURES, ...Object.keys(PASSING)], HEADINGS[runner]);
    framesOf = (title) => framesIn(sections[title], project.root);
  });

  test('the passing cases pass', () => {
    const count = Object.keys(PASSING).length;
    for (const title of Object.keys(PASSING)) expect(sections[title]).toBe('');
    expect(result.output).toMatch(new RegExp(`\\b${count} passed|pass ${count}\\b`));
    expect(result.status).toBe(1);
  });

  test.each(Object.keys(FAILING))('a failure is at the matcher: %s', (title) => {
    expect(sections[title]).toMatch(FAILING[title][1]);
    expect(framesOf(title)[0]).toBe(places[title]);
  });

  test.each(Object.keys(FAILING_LATER))('a failure is on the expect line: %s', (title) => {
    expect(sections[title]).toMatch(FAILING_LATER[title][1]);
    // Jest leaves a frame of its own on top under resolves and rejects, as it does for every matcher.
    const frames = framesOf(title).filter((place) => !place.includes('/expect/build/'));
    expect(lineOf(frames[0])).toBe(lineOf(places[title]));
  });

  // node:test also prints the error's properties, and the expect package repeats the message in one.
  test('a diff is drawn once', () => expect(sections.diff.split('matcherResult')[0].match(/"id": 2/g)).toHaveLength(1));

  test('a crash in a callback keeps its origin', () => expect(framesOf('crash')[0]).toBe(places.origin));
});
