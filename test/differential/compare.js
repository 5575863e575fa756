// Reads what a stock reporter tells of each failure, and finds what ours lacks of it.
import { stripVTControlCharacters } from 'node:util';

const STOCK = {
  jest: {
    end: /^(?:Summary of all failing tests|Test Suites:)/m,
    opens: /^(?=FAIL |PASS | {2}● )/m,
    header: /^ {2}● (?!Console$)(.*)/,
    labels: /^(?:Cause:|Errors contained in AggregateError:)$|^thrown: (?="Exceeded)/,
  },
  vitest: {
    end: /^⎯+ Unhandled Errors/m,
    opens: /^⎯{3,}.*\n/m,
    header: /^ FAIL {2}(?:\S+ > )?(.*?)(?: \[ .* \])?$/,
    // It gives a value that is no error a name, and one that has no message a list of frames.
    labels: /^(?:Caused by: )?(?:Unknown Error: |Caused by: )|^Caused by: |\bstacks: \[\]/g,
  },
  mocha: {
    start: /^[^]*?\n {2}\d+ failing\n/,
    end: /(?![^])/,
    opens: /^(?= {2}\d+\) .*:$)/m,
    header: /^ {2}\d+\) (.*):$/,
    labels: /^Caused by: | \[ERR_ASSERTION\]|^\+ expected - actual$|^Uncaught |^[-+](?=\w)/,
  },
  'node-test': {
    start: /^[^]*?\n✖ failing tests:\n/,
    end: /(?![^])/,
    opens: /^test at .*\n/m,
    header: /^✖ (.*) \([\d.]+ms\)$/,
    // It prints an error as `util.inspect` does, so only the pieces between that notation are looked for.
    labels: /\bError \[(?=\w+\]:)|\[(?:Error|ERR_ASSERTION)\]|\[(?:cause|errors)\]: |\.\.\. \d+ lines matching.*/g,
    parts:
      /\\n|[{}]|\[(?:Object|Array)\]|\b(?:name|message|actual): |\bexpected: (?:true)?|^(?:generatedMessage|operator|diff): .*|^code: 'ERR_ASSERTION'/,
  },
  playwright: {
    end: /^ {2}\d+ failed$/m,
    opens: /^(?= {2}\d+\) \S+:\d+:\d+ › )/m,
    header: /^ {2}\d+\) \S+:\d+:\d+ › (.*?)(?: ─*)?$/,
    labels: /^\[cause\]: |^Error Context: /,
  },
  cucumber: {
    end: /^\d+ (?:scenarios?|hooks?) \(/m,
    opens: /^(?= *\d+\) )/m,
    header: /^ *\d+\) (?:Scenario: )?(.*?) # /,
    labels: /^(?:[✔✖-] )?(?:Before|After|Then) .*#.*|^Caused by: | \[ERR_ASSERTION\]|^\+ expected - actual$/,
  },
};

const EXCERPT = /^>? *(?:\d+ ?)?\|/;
const FRAME = /^(?:at|❯) .*?([^\s(]+:\d+):\d+\)?(?: \{|,)?$|^at (?:.*\(<anonymous>\)(?: \{|,)?|\S+:\d+)$/;
const FOREIGN = /node_modules|^node:|\/srv\/remote/;
const SAYS_MORE = /… \d+ more .*; (?:FAILSITE_TRACE=full|the runner's own reporter)|FAILSITE_TRACE=full shows the diff/;

const plain = (text, root) =>
  stripVTControlCharacters(text).replaceAll(`file://${root}/`, '').replaceAll(`${root}/`, '');
/** Quotes and brackets differ between two ways of printing a value. The sign of a diff's line does not. */
const wordsOf = (text) => ` ${(text.match(/[\p{L}\p{N}]+|(?<=^\s*)[-+](?=.)/gmu) ?? []).join(' ')} `;

/** Each failure that a stock reporter prints: its tests' titles, the lines of its text, and the user's frames. */
export function stockFailures(runner, output, root) {
  const { start, end, opens, header, labels, parts } = STOCK[runner];
  let file;
  return plain(output, root)
    .replace(start ?? '', '')
    .split(end)[0]
    .split(opens)
    .flatMap((block) => {
      file = /^FAIL (?:\.\/)?(\S+)/.exec(block)?.[1] ?? file;
      const all = block.split('\n');
      const titles = all.flatMap((line) => header.exec(line)?.[1].replaceAll(' > ', ' › ') ?? []);
      const lines = all.filter((line) => !header.test(line)).map((line) => line.trim());
      const places = lines.flatMap((line) => FRAME.exec(line)?.[1] ?? []).filter((place) => !FOREIGN.test(place));
      const text = lines
        .filter((line) => !EXCERPT.test(line) && !FRAME.test(line))
        .map((line) => line.replace(labels, '').replace(/^(\w+) ?\]?:/, '$1:'))
        .flatMap((line) => (parts ? line.split(parts) : line));
      const named = titles.map((title) => (title === 'Test suite failed to run' ? file : title));
      return titles.length > 0 ? { titles: named, text, places } : [];
    });
}

/** What `failures` tell and `output` does not. With `mayCut`, a line may be missing where a note says how to see it. */
export function missingFrom(output, failures, root, { mayCut }) {
  const printed = plain(output, root);
  const blocks = printed.split(/^(?=FAIL |Rerun\b)/m).filter((block) => block.startsWith('FAIL '));
  const hidesFrames = /frames? hidden; FAILSITE_TRACE=full/.test(printed);
  const isHeadedBy = (title) => (block) =>
    block
      .split('\n\n')[0]
      .split('\n')
      .some((line) => line.replace(/ \(the same error.*/, '').endsWith(` ${title}`));
  return failures.flatMap(({ titles, text, places }) =>
    titles.flatMap((title) => {
      const report = blocks.filter(isHeadedBy(title)).join('');
      if (!report) return `${title}: the name`;
      // An excerpt may quote the very text that is missing.
      const prose = report
        .split('\n')
        .filter((line) => !EXCERPT.test(line.trim()) && !/^ +(?:throw |test\(|Then\()/.test(line));
      const words = wordsOf(prose.join('\n'));
      // A message may have gained a prefix between its name and the rest since the stack was taken.
      const has = (line) => line.split(/(?<=^\w+): /).every((part) => words.includes(wordsOf(part).trimEnd()));
      const lostText = mayCut && SAYS_MORE.test(report) ? [] : text.filter((line) => !has(line));
      const lostPlaces = mayCut && hidesFrames ? [] : places.filter((place) => !report.includes(place));
      return [...lostText, ...lostPlaces].map((line) => `${title}: ${line.slice(0, 200)}`);
    }),
  );
}

/** The lines that count tests, scenarios, steps and files. */
export const totalsOf = (output) =>
  output.match(
    /^ *(?:Tests|Test Suites|Test Files|Snapshots|Errors):? +\d.*|^\d+ (?:scenario|step|hook)s? \(.*|^ {2}\d+ (?:passing|failing|passed|failed)|^ℹ (?!duration).*/gm,
  );
