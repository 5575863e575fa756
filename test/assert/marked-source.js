/** Takes the `§name§` marks out of source text, and gives the `file:line:column` that follows each. */
export function unmark(file, marked) {
  const places = {};
  const lines = marked.split('\n').map((text, index) => {
    let removed = 0;
    return text.replace(/§([^§]+)§/g, (mark, name, at) => {
      places[name] = `${file}:${index + 1}:${at - removed + 1}`;
      removed += mark.length;
      return '';
    });
  });
  return { files: { [file]: lines.join('\n') }, places };
}

/** A file with a test for each of `cases`. A lone `§` in a case marks the place that gets the case's title. */
export function caseFile(file, preamble, cases, declare = 'test') {
  const tests = Object.entries(cases).map(
    ([title, body]) => `${declare}('${title}', ${body.replace('§', `§${title}§`)});`,
  );
  return unmark(file, [preamble, ...tests, ''].join('\n'));
}

/** What a stock reporter printed from the last line that `heading(title)` matches to the next such heading. */
export function sectionsOf(output, titles, heading) {
  const starts = titles.map((title) => [...output.matchAll(new RegExp(heading(title), 'gm'))].at(-1)?.index);
  const section = (start) => output.slice(start, Math.min(...starts.filter((other) => other > start)));
  return Object.fromEntries(titles.map((title, at) => [title, starts[at] === undefined ? '' : section(starts[at])]));
}

/** The `file:line:column` of each frame in a stock reporter's text, relative to the project. */
export const framesIn = (text, root) =>
  [...text.matchAll(/^\s*(?:at|❯) (?:.*[ (])?([^\s()]+:\d+:\d+)\)?(?: \{)?$/gm)].map(([, place]) =>
    place.replace('file://', '').replace(`${root}/`, ''),
  );

export const HEADINGS = {
  jest: (title) => `^  ● ${title}$`,
  vitest: (title) => `^ FAIL .* > ${title}$`,
  mocha: (title) => `^  \\d+\\) ${title}:$`,
  node: (title) => `^✖ ${title} \\(`,
  cucumber: (title) => `^\\d+\\) Scenario: ${title} #`,
};
