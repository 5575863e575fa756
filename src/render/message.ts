import type { Description } from '../failure/failure.js';
import type { ErrorView, View } from '../view/view.js';
import { cleanText, oneLine, stripColors } from '../base/clean-text.js';
import { displayWidth } from '../base/width.js';
import { renderDifferences } from './differences.js';
import { isPlainFromDiff, withoutComparison } from './give-way.js';
import { HINT, shortItems, textLines } from './long-text.js';
import { indent, paragraphs, type Style } from './style.js';
import { wrapValue } from './wrap.js';

const RUNNERS_FRAMES = /\n.* {4}.*at .*node_modules[\\/](?:expect|jest-circus)[\\/].*(?:\n.* {4}.*at .*)*/;
const MOST_PROPERTIES = 12;
const LONGEST_PROPERTY = 500;
const LONGEST_ROW = 240;
/** The report's indentation, and `where `. */
const VALUE_MARGIN = 8;

/** `TypeError: `; nothing before the header that `expect` writes, which says more than "Error" does. */
function prefixOf({ name, message }: Description): string {
  if (name === '' || (name === 'Error' && /^expect[(.]/.test(stripColors(message.slice(0, 100))))) return '';
  return message ? `${oneLine(name)}: ` : oneLine(name);
}

/** An error, with what it holds. */
type Nested = Description & { cause?: Nested; errors?: Nested[] };

/** For an error with no message, the member or cause that speaks for it. */
function spokesman({ message, errors, cause }: Nested): Nested | undefined {
  const inner = message.trim() ? undefined : (errors?.[0] ?? cause);
  return inner && (spokesman(inner) ?? inner);
}

/** The first line of what an error says, without colour. */
export function headline(error: Nested): string {
  const inner = spokesman(error);
  if (inner) return `${oneLine(error.name) || 'Error'} from ${headline(inner)}`;
  const text = stripColors(error.message.slice(0, 2_000)).trimStart();
  // A message that is JSON starts with a bracket alone.
  const first = /^[[{]\r?\n/.test(text) ? text.replace(/\s+/g, ' ') : (text.split(/\r?\n/, 1)[0] ?? '');
  return prefixOf(error) + oneLine(first) || '(no message)';
}

const isLegendLine = (line = ''): boolean =>
  /^\s*(?:- Expected|\+ Received)(?: +[-+] \d+)?$/.test(stripColors(line.slice(0, 200)));

/** Whether a line is one of the two that explain a diff's signs, which mean the same in every failure. */
const isLegendAt = (lines: string[], at: number): boolean =>
  isLegendLine(lines[at]) && (isLegendLine(lines[at - 1]) || isLegendLine(lines[at + 1]));

/** Whether the diff is `true` against `false` under "expected false to be true", or only has what should not have been thrown. */
function repeatsMessage({ message, diff = '' }: Description): boolean {
  const lines = diff.length < 300 ? stripColors(diff).split('\n') : [];
  const changes = lines.filter((line) => line.trim() && !isLegendLine(line)).join();
  if (changes.startsWith('- Expected:,undefined,') && message.includes(' to not throw an error but ')) return true;
  const [, expected, actual] = /^- (true|false),\+ (true|false)$/.exec(changes) ?? [];
  const wanted = expected === 'true' ? 'true|truthy' : 'false|falsy';
  return !!actual && new RegExp(`expected ${actual} to [a-z ]+ (?:${wanted})\\b`).test(message.slice(0, 2_000));
}

/** Jest's `toThrow` puts the stack of what was thrown into its message. The user's part of that ends at its own frames. */
const withoutRunnersFrames = (message: string): string =>
  /^expect\(.*\.toThrow/.test(stripColors(message.slice(0, 300))) ? message.replace(RUNNERS_FRAMES, '') : message;

/** In one row if they fit. Those that start with `_` are private, and are only counted. */
function propertyLines(properties: Record<string, string>, view: View, style: Style): string[] {
  const all = Object.entries(properties);
  const shown = view.trace === 'full' ? all : all.filter(([key]) => key[0] !== '_').slice(0, MOST_PROPERTIES);
  const items = shortItems(
    shown.map(([key, value]) => `${key}: ${value}`),
    LONGEST_PROPERTY,
    view,
    style,
  );
  if (shown.length < all.length) items.push(`… ${all.length - shown.length} more; ${HINT}`);
  const row = `{ ${items.join(', ')} }`;
  const rows = row.length > LONGEST_ROW && items.length > 1 ? ['{', ...items.map((item) => `  ${item},`), '}'] : [row];
  return all.length > 0 ? rows.map((line) => cleanText(line, false).replaceAll('\n', '\\n')) : [];
}

/** White space at the end of the last line stays, since it may be what differs. */
function withoutBlankEnds(text: string): string {
  const end = text.indexOf('\n', text.trimEnd().length);
  return (end < 0 ? text : text.slice(0, end)).replace(/^\n+/, '');
}

function diffLines(diff: string, view: View, style: Style): string[] {
  const lines = textLines(withoutBlankEnds(diff), view, style, true);
  if (diff.includes('\x1b')) return lines;
  const { green, red } = style.colors;
  return lines.map((line) => (line.startsWith('-') ? green(line) : line.startsWith('+') ? red(line) : line));
}

/** An error's name, message, properties, diff and differences. */
export function renderMessage(error: ErrorView, view: View, style: Style): string[] {
  const { bold, dim, red } = style.colors;
  const prefix = prefixOf(error);
  const brief = view.trace === 'full' ? undefined : withoutComparison(error);
  const message = view.trace === 'full' ? error.message : withoutRunnersFrames(brief?.message ?? error.message);
  const [first = '', ...rest] = textLines(message || (prefix ? '' : '(no message)'), view, style);
  const properties = propertyLines(error.properties ?? {}, view, style).map(dim);
  const own = prefix ? red(bold(prefix)) + (first.includes('\x1b') ? first : red(first)) : first;
  // A nested error's own members follow at once. The failure's come after the excerpt.
  const opening = error === view.error && spokesman(error) ? red(headline(error)) : own;
  const hasDiff = brief === undefined && (view.trace === 'full' || !repeatsMessage(error));
  const list = !brief && isPlainFromDiff(error) ? [] : renderDifferences(error, !!brief, style);
  // Testing Library adds its DOM after the comparison.
  const after = brief?.at ? rest.splice(brief.at - 1) : [];
  if (after.length > 0) return paragraphs([opening, ...rest], list, [...after.slice(after[0] ? 0 : 1), ...properties]);
  return paragraphs(
    [opening, ...rest, ...properties],
    hasDiff && error.diff ? diffLines(error.diff, view, style) : [],
    list,
  );
}

export const renderProperties = (view: View, style: Style): string[] =>
  propertyLines(view.error.properties ?? {}, view, style).map(style.colors.dim);

/** `lines` without a diff's legend and the blank lines that only set parts apart. One within a text or a diff stays. */
export function tighten(lines: string[]): string[] {
  const isBlank = (line = '') => stripColors(line).trim() === '';
  const isPadding = (at: number) =>
    at <= 1 || at === lines.length - 1 || isLegendAt(lines, at - 1) || isLegendAt(lines, at + 1);
  return lines.filter((line, at) => !isLegendAt(lines, at) && !(isBlank(line) && isPadding(at)));
}

/** The helper call that is blamed. */
export const renderCall = ({ call }: ErrorView, { colors }: Style): string[] =>
  call ? [`${colors.dim('in')} ${oneLine(call)}`] : [];

export function renderValues({ error: { values = {} }, trace }: View, style: Style): string[] {
  const { bold, dim } = style.colors;
  const room = style.isCompact ? Infinity : style.width - VALUE_MARGIN;
  return (trace === 'none' ? [] : Object.entries(values)).flatMap(([name, text], at) => {
    const [first, ...rest] = wrapValue(oneLine(text), room - displayWidth(`${oneLine(name)} = `), room - 2);
    return [`${at === 0 ? dim('where') : '     '} ${bold(oneLine(name))} = ${first}`, ...indent(rest, ' '.repeat(8))];
  });
}

export const notesOf = ({ failure: { follows, notes } }: View): string[] =>
  follows === undefined ? notes : [`This followed the timeout of "${follows}", which was still running.`, ...notes];

/** A note may quote a test's own text of several lines. */
export const renderNote = (note: string, view: View, style: Style): string[] =>
  textLines(note, view, style).map(style.colors.yellow);

export const renderNotes = (view: View, style: Style): string[] =>
  notesOf(view).flatMap((note) => renderNote(note, view, style));
