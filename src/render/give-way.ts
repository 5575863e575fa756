// A short comparison of the runner's stays beside the list of differences. A long one gives way to it.
import { stripColors } from '../base/clean-text.js';
import type { Difference, Passage } from '../failure/differences.js';
import type { ErrorView } from '../view/view.js';

/** Lines that are not blank. A diff of text may have more, since its unchanged lines tell where the change is. */
const SHORT = { ofValues: 12, ofText: 40, lineChars: 200 };

const ABOUT_THE_DIFF = /^\(\d+ matching propert\w+ omitted from actual\)$/;

const lineAt = (text: string, offset: number) => text.slice(0, offset).split('\n').length - 1;

/** The first and last line of each passage that is still in the message. */
function linesOf(passages: Passage[], message: string): [number, number][] {
  const plain = stripColors(message);
  return passages.flatMap(([start, end]) => {
    const [from, to] = [plain.indexOf(start), plain.lastIndexOf(end)];
    return from < 0 || to < from ? [] : [[lineAt(plain, from), lineAt(plain, to + end.length)]];
  });
}

/** Whether the diff marks a pair of lines for each difference and no others, and each is a top-level key or a string in a list. */
export function isPlainFromDiff({ message, diff = '', differences = [] }: ErrorView): boolean {
  const isShallow = ({ kind, path, received, note, carets, candidate }: Difference) =>
    kind === 'changed' &&
    (/^[\w$]+$/.test(path) || (/^\[\d+\]$/.test(path) && received?.[0] === "'")) &&
    !note &&
    !carets &&
    !candidate;
  const marked = () => stripColors(`${message}\n${diff}`).match(/^[-+] {3}\S/gm) ?? [];
  return differences.every(isShallow) && marked().length === 2 * differences.length;
}

/** The message without the runner's comparison, and the line `at` which that was, if it and the diff are too long to stay. */
export function withoutComparison({
  message,
  diff = '',
  differences = [],
  explained,
}: ErrorView): { message: string; at?: number } | undefined {
  if (!explained || explained.isPartial || differences.length === 0) return undefined;
  if (differences.some(({ kind }) => kind === 'unexplained')) return undefined;
  const passages = linesOf(explained.passages ?? [], message);
  const isCompared = (at: number) => passages.some(([first, last]) => at >= first && at <= last);
  const lines = message.split('\n');
  const compared = [...lines.filter((_, at) => isCompared(at)), ...diff.split('\n')]
    .map(stripColors)
    .filter((line) => line.trim());
  const most = differences.every(({ path, line }) => !path && line) ? SHORT.ofText : SHORT.ofValues;
  if (compared.length <= most && compared.every((line) => line.length <= SHORT.lineChars)) return undefined;
  const isKept = (line: string, at: number) =>
    !isCompared(at) && (line.trim() || !isCompared(at + 1)) && !ABOUT_THE_DIFF.test(line);
  const start = lines.findIndex((_, at) => isCompared(at));
  return {
    message: lines.filter(isKept).join('\n').trimEnd(),
    at: start < 0 || passages.length > 1 ? undefined : lines.slice(0, start).filter(isKept).length,
  };
}
