import { LIMITS } from '../base/limits.js';
import { alignment } from '../compare/align.js';

const CONTEXT = 5;

function cutLines(lines: string[]): string[] {
  const over = lines.length - LIMITS.diffLines;
  return over > 0 ? [...lines.slice(0, LIMITS.diffLines), `… ${over} more lines`] : lines;
}

/** A line diff for errors that bring `actual` and `expected` but no diff from a runner. */
export function drawDiff(compared: { actual: string; expected: string }): string {
  const [wanted, got] = [compared.expected.split('\n'), compared.actual.split('\n')];
  // The limit counts from the first difference, so that a long equal start cannot use it up.
  const first = wanted.findIndex((line, at) => line !== got[at]);
  const equal = first < 0 ? wanted.length : first;
  const skipped = equal > LIMITS.diffLines / 2 ? equal - CONTEXT : 0;
  const [expected, actual] = [cutLines(wanted.slice(skipped)), cutLines(got.slice(skipped))];
  const lines = ['- Expected', '+ Received', '', ...(skipped > 0 ? [`  … ${skipped} equal lines`] : [])];
  for (const {
    gap,
    common: [start, end],
  } of alignment(actual.length, expected.length, (a, e) => actual[a] === expected[e])) {
    const same = actual.slice(start, end).map((line) => `  ${line}`);
    const hidden = same.length - CONTEXT * 2;
    if (hidden > 1) same.splice(CONTEXT, hidden, `  … ${hidden} equal lines`);
    lines.push(
      ...gap.expected.map((at) => `- ${expected[at]}`),
      ...gap.received.map((at) => `+ ${actual[at]}`),
      ...same,
    );
  }
  return lines.join('\n');
}
