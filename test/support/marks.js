import { expect } from 'vitest';
import { FOREIGN_FRAME, markedLine, placesIn, reportOf } from './runners.js';

/** The number of the line of `source` that ends with the comment `// <mark>`. */
export function lineOf(source, mark) {
  const at = source.split('\n').findIndex((line) => line.trimEnd().endsWith(`// ${mark}`));
  if (at < 0) throw new Error(`No line is marked "${mark}"`);
  return at + 1;
}

/**
 * Asserts that the failure titled `title` has its caret and a frame on the line marked `// <title>`. Returns its report, or its
 * line in the list under an earlier test with the same error.
 */
export function expectSite(output, file, source, title) {
  const line = lineOf(source, title);
  const listed = output
    .match(/^ {4}\S+:\d+(?: \([\w ]+\))? {2,}.*/gm)
    ?.find((text) => [`  ${title}`, `› ${title}`].some((end) => text.endsWith(end)));
  if (listed) {
    expect(listed).toContain(`    ${file}:${line}:`);
    return listed;
  }
  const report = reportOf(output, `› ${title}`);
  expect(markedLine(report), report).toBe(source.split('\n')[line - 1].trim());
  expect(placesIn(report).map((place) => place.replace(/:\d+$/, ''))).toContain(`${file}:${line}`);
  expect(report).not.toMatch(FOREIGN_FRAME);
  return report;
}
