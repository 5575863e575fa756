import { expect, test } from 'vitest';
import { placesIn, reportOf, RUNNERS, runTests } from '../support/runners.js';
import { blocksOf } from './pages.js';

// A text block shows lines of the report of the example above it.
const examples = ['helpers', 'matchers'].flatMap((guide) =>
  blocksOf(`docs/${guide}.md`).flatMap(({ language, code }, at, blocks) => {
    const shown = blocks[at + 1]?.language === 'text' ? blocks[at + 1].code.trim().split('\n') : [];
    return language === 'js' ? { file: `${guide}-${at}.test.js`, code, shown } : [];
  }),
);
const tests = examples.flatMap(({ file, code, shown }) =>
  [...code.matchAll(/^test\('(.+?)'[^]*?^\}\);/gm)].map(({ 0: body, 1: title, index }) => {
    const mark = body.indexOf('// fails here');
    return { title, shown, line: mark < 0 ? undefined : `${file}:${code.slice(0, index + mark).split('\n').length}` };
  }),
);

test.each(RUNNERS)("the guides' examples do what they say in %s", async (runner) => {
  const files = Object.fromEntries(examples.map(({ file, code }) => [file, code]));
  const { output, status } = await runTests(runner, files, { args: [runner === 'jest' ? '-i' : '--no-isolate'] });
  const failing = tests.filter(({ line }) => line);
  expect(output).toMatch(new RegExp(`Tests:? +${failing.length} failed[, |]+${tests.length - failing.length} passed`));
  expect(status).toBe(1);
  for (const { title, line, shown } of failing) {
    const report = reportOf(output, title);
    expect(placesIn(report)[0].replace(/:\d+$/, '')).toBe(line);
    expect(report.split('\n').map((text) => text.trim())).toEqual(expect.arrayContaining(shown));
  }
});
