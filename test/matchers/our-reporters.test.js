import { beforeAll, describe, expect, test } from 'vitest';
import { FOREIGN_FRAME, placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';
import { FAILING, FAILING_LATER, lineOf, projectFor } from './cases.js';

describe.each(RUNNERS)('with our reporter for %s', (runner) => {
  const { files, places } = projectFor(runner);
  const framesOf = (title) => placesIn(reportOf(result.output, `› ${title}`));
  let result;
  beforeAll(async () => {
    result = await runTests(runner, files, { config: runner === 'jest' ? 'transform: {},' : '' });
  });

  test('the run fails, and no foreign frame shows', () => {
    expect(result.status).toBe(1);
    expect(result.output).not.toMatch(FOREIGN_FRAME);
  });

  test.each(Object.keys(FAILING))('the site is the one frame: %s', (title) => {
    expect(framesOf(title)).toEqual([places[title]]);
  });

  test.each(Object.keys(FAILING_LATER))('the expect line is the one frame: %s', (title) => {
    expect(framesOf(title).map(lineOf)).toEqual([lineOf(places[title])]);
  });

  test('a crash in a callback keeps its origin', () => {
    expect([framesOf('crash').at(0), framesOf('crash').at(-1)]).toEqual([places.origin, places.crash]);
  });
});
