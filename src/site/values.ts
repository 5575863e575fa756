// Which of the values that the test process read are worth showing.
import { stripColors } from '../base/clean-text.js';
import type { Failure, FailureError } from '../failure/failure.js';
import type { FrameValues, Value } from '../failure/values.js';
import type { Project } from '../source/project.js';
import { referencesAt } from '../source/statement.js';
import { isOwnCode, sameLine } from '../stack/frame.js';
import { parseFrame } from '../stack/parse.js';

const MOST_VALUES = 5;
/** A message of more lines has a diff of the arguments, or prints them. */
const SHORT_MESSAGE = 8;

const textOf = ({ text, isLater }: Value) => (isLater ? `${text} (afterwards)` : text);

const wordsOf = (text: string) => text.match(/[\p{L}\p{N}]+/gu) ?? [];

/** Whether the assertion that made `error` has a variable that its message is unlikely to show. */
export function couldHaveValues({ frames, differences }: FailureError, project: Project): boolean {
  const frame = differences ? undefined : frames.find(isOwnCode);
  const source = frame && project.source(frame.file);
  const node = frame && source?.nodeAt(frame);
  const references = source && node ? referencesAt(node, source) : [];
  // Testing Library's `screen` is in most assertions that are polled, and has nothing to show.
  return references.some(({ name, isArgument, path }) => name !== 'screen' && (path.length > 0 || !isArgument));
}

/** The values of the site's statement and, where that called a helper, of the assertion's, by their names. */
export function chooseValues(
  read: FrameValues[],
  { error, site }: Pick<Failure, 'error' | 'site'>,
  project: Project,
): Record<string, string> | undefined {
  // `helper(fn, { values: false })` hides arguments that are secret.
  if (error.call?.endsWith('(…)')) return undefined;
  const said = stripColors(`${error.message}\n${error.diff ?? ''}`.slice(0, 20_000));
  const [words, isLong] = [new Set(wordsOf(said)), said.split('\n').filter(Boolean).length > SHORT_MESSAGE];
  const frames = read.map(({ at, values }) => {
    const raw = parseFrame(at);
    const place = raw && project.frame(raw);
    return { values, frame: [...error.trimmed, ...error.frames].find((frame) => sameLine(frame, place)) };
  });
  const [assertion] = frames;
  const atSite = site ? frames.find(({ frame }) => sameLine(frame, site)) : frames.findLast(({ frame }) => frame);
  const isNew = ({ text, isArgument }: Value) =>
    !isArgument || !(isLong || wordsOf(text).every((word) => words.has(word)));
  const own = assertion?.frame ? assertion.values.filter(isNew) : [];
  const outer = atSite && atSite !== assertion ? atSite.values : [];
  const { name, file = '', line } = assertion?.frame ?? {};
  const label = atSite === assertion ? '' : ` (in ${name ?? `${file.slice(file.lastIndexOf('/') + 1)}:${line}`})`;
  // What a helper was handed is shown once, under the test's name for it. Numbers and flags are equal by chance.
  const inner = own.filter(
    ({ text }) => /^(?:-?\d+|true|false|null)$/.test(text) || !outer.some((value) => value.text === text),
  );
  const entries = [
    ...outer.slice(0, Math.max(MOST_VALUES - inner.length, 2)).map((value) => [value.name, textOf(value)] as const),
    ...inner.map((value) => [value.name + label, textOf(value)] as const),
  ];
  return entries.length > 0 ? Object.fromEntries(entries.slice(0, MOST_VALUES)) : undefined;
}
