// The list of what differs, and what becomes of the runner's own comparison beside it.
import { oneLine, stripColors } from '../base/clean-text.js';
import { displayWidth } from '../base/width.js';
import type { Difference } from '../failure/differences.js';
import { WITHHELD } from '../show/shapes.js';
import type { ErrorView } from '../view/view.js';
import { indent, plural, type Colors, type Style } from './style.js';

/** A path up to this wide shares its column with the others. */
const WIDEST_PATH = 40;

const PLAIN = { red: String, green: String };

function placeOf({ path, line, column, carets }: Difference): string {
  const at =
    line === undefined ? column && `offset ${column - 1}` : `line ${line}${carets ? `, column ${column}` : ''}`;
  return oneLine([path, at].filter(Boolean).join(', '));
}

/** All of a difference but its place and its note. */
function wordsOf(
  { kind, received = '', expected = '' }: Difference,
  { red, green }: Pick<Colors, 'red' | 'green'>,
): string {
  const [got, wanted] = [red(oneLine(received)), green(oneLine(expected))];
  if (kind === 'unexplained' || !(received || expected)) return kind === 'identity' ? '' : 'differs';
  if (kind === 'missing' || kind === 'missing-line')
    return `is missing${received && ` from ${got}`}; expected ${wanted}`;
  if (kind === 'extra' || kind === 'extra-line') return `is extra; received ${got}`;
  if (kind === 'missing-item') return `has no item ${wanted}`;
  if (kind === 'extra-item') return `has an extra item ${got}`;
  if (kind === 'class') return `is of the class ${got}, expected ${wanted}`;
  return received === expected && received !== WITHHELD
    ? `both print as ${got}`
    : `received ${got}, expected ${wanted}`;
}

/** A note that is the gist comes first. */
function sentenceOf(difference: Difference, colors: Pick<Colors, 'red' | 'green'>): string {
  const [words, note = ''] = [wordsOf(difference, colors), difference.note];
  const isOrder = difference.kind === 'order';
  const isGist = isOrder || difference.received === difference.expected;
  const parts = note.includes('\n') ? [words] : isGist ? [oneLine(note), words] : [words, oneLine(note)];
  return parts.filter(Boolean).join(isOrder ? ': ' : '; ');
}

/** One line where that fits, and else the two values one above the other. */
function rowOf(difference: Difference, place: string, width: number, { colors, width: room }: Style): string[] {
  const { kind, received, expected, note = '', carets } = difference;
  const start = place && colors.bold(place) + ' '.repeat(Math.max(width - displayWidth(place), 0) + 2);
  const row = start + sentenceOf(difference, colors);
  const said = note.includes('\n')
    ? note
        .split('\n')
        .filter((line) => line.trim())
        .map(oneLine)
    : [];
  const isPair =
    (kind === 'changed' || kind === 'order' || kind === 'tester') && received !== undefined && expected !== undefined;
  const fits = received === expected || displayWidth(stripColors(row)) <= room - 4;
  if (!isPair || (!carets && fits)) return [row, ...indent(said)];
  const [inReceived = 0, inExpected = 0] = [received, expected].map((text, at) =>
    displayWidth(text.slice(0, carets?.[at] ?? 0)),
  );
  const column = Math.max(inReceived, inExpected);
  const mark = carets && `${' '.repeat('received '.length + column)}^`;
  const remark = said.length > 0 ? '' : oneLine(note);
  const title = [place && colors.bold(place), !mark && remark].filter(Boolean).join('  ');
  const lines = [
    `received ${' '.repeat(column - inReceived)}${colors.red(oneLine(received))}`,
    `expected ${' '.repeat(column - inExpected)}${colors.green(oneLine(expected))}`,
    ...(mark ? [colors.yellow(`${mark} ${remark}`.trimEnd())] : []),
    ...said,
  ];
  return title ? [title, ...indent(lines)] : lines;
}

function nameOf({ kind, index, count }: NonNullable<Difference['candidate']>): string {
  return kind === 'item' ? `item [${index}] of ${count}` : `${kind} ${index + 1} of ${count}`;
}

/** What the rows of one candidate stand under. It names their argument, if they share one. */
function headingOf([{ candidate, argument }, ...others]: [Difference, ...Difference[]]): {
  text: string;
  isNamed: boolean;
} {
  const isNamed = argument !== undefined && others.every((other) => other.argument === argument);
  const differs = `differs${isNamed ? ` in argument ${argument + 1}` : ''}`;
  if (!candidate || (candidate.count === 1 && candidate.kind !== 'call')) return { text: '', isNamed };
  if (candidate.choice === 'closest') return { text: `The closest is ${nameOf(candidate)}, which ${differs}`, isNamed };
  if (candidate.choice === 'tied') return { text: `A near miss is ${nameOf(candidate)}, which ${differs}`, isNamed };
  return {
    text: `${candidate.count === 1 ? 'The call' : nameOf(candidate).replace(/^./, (first) => first.toUpperCase())} ${differs}`,
    isNamed,
  };
}

const inArgument = (difference: Difference) =>
  [difference.argument !== undefined && `argument ${difference.argument + 1}`, placeOf(difference)]
    .filter(Boolean)
    .join(': ');

function rowsOf(differences: Difference[], isNamed: boolean, style: Style): string[] {
  const places = differences.map((each) => (isNamed && placeOf(each)) || inArgument(each));
  const width = Math.max(0, ...places.map(displayWidth).filter((each) => each <= WIDEST_PATH));
  return differences.flatMap((each, at) => rowOf(each, places[at] ?? '', width, style));
}

/** Those of no candidate come first, so that they do not seem to be under another's heading. */
function byCandidate(differences: Difference[]): [Difference, ...Difference[]][] {
  const groups = new Map<string, Difference[]>([['', []]]);
  for (const each of differences) {
    const key = each.candidate ? JSON.stringify(each.candidate) : '';
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return [...groups.values()].filter((group): group is [Difference, ...Difference[]] => group.length > 0);
}

const withoutOwner = (each: Difference) => (each.kind === 'missing' ? { ...each, received: undefined } : each);

/** `isAlone` says that the runner's comparison is left out. */
export function renderDifferences(
  { differences = [], explained }: ErrorView,
  isAlone: boolean,
  style: Style,
): string[] {
  const { dim } = style.colors;
  const count = explained?.count ?? differences.length;
  // A diff of text shows whole lines better than a list does.
  const isInDiff = ({ path, line, carets, note }: Difference) =>
    !isAlone && !path && line !== undefined && !note && (!carets || count > 1);
  const showsOwner = (each: Difference) =>
    isAlone && each === differences[0] && !differences.some(({ kind }) => kind === 'extra');
  const listed = differences.flatMap((each) => (isInDiff(each) ? [] : showsOwner(each) ? each : withoutOwner(each)));
  let hint = isAlone ? ` ${dim('(FAILSITE_TRACE=full shows the diff)')}` : '';
  const lines = byCandidate(listed).flatMap((group) => {
    const { text, isNamed } = headingOf(group);
    const isCounted = !text && (isAlone || (count > 1 && listed.length === differences.length));
    const heading = isCounted ? plural(count, 'difference') : text;
    const rows = rowsOf(group, isNamed, style);
    const withHeading = heading ? [`${heading}${hint}:`, ...indent(rows)] : rows;
    hint = '';
    return withHeading;
  });
  const more = count - differences.length;
  return more > 0 && listed.length > 0 ? [...lines, dim(`  … and ${more} more`)] : lines;
}

/** The first difference in one line, without colour. */
export function firstDifference({ differences: [first] = [] }: Pick<ErrorView, 'differences'>): string | undefined {
  if (!first) return undefined;
  const { candidate, note, carets } = first;
  const call =
    candidate && candidate.kind !== 'item' && candidate.count > 1 && `${candidate.kind} ${candidate.index + 1}`;
  const isUnseen = note && carets;
  const place = [call, isUnseen ? oneLine(first.path) : placeOf(first) || inArgument(first)].filter(Boolean).join(', ');
  return [place, isUnseen ? oneLine(note) : sentenceOf(withoutOwner(first), PLAIN)].filter(Boolean).join(' ');
}
