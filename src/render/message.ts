import type { Description } from '../failure/failure.js';
import type { ErrorView, View } from '../failure/view.js';
import { cleanText, cutLine, oneLine, stripColors } from './clean-text.js';
import { paragraphs, plural, type Style } from './style.js';

const DEFAULT_MAX_LINES = 200;
const RESET = '\x1b[0m';

/** `TypeError: `; nothing before the header that `expect` writes, which says more than "Error" does. */
function prefixOf({ name, message }: Description): string {
  if (name === '' || (name === 'Error' && /^expect[(.]/.test(stripColors(message.slice(0, 100))))) return '';
  return message ? `${oneLine(name)}: ` : oneLine(name);
}

/** The first line of what an error says, without colour. */
export function headline(error: Description): string {
  const text = stripColors(error.message.slice(0, 2_000)).trimStart();
  // A message that is JSON starts with a bracket alone.
  const first = /^[[{]\r?\n/.test(text) ? text.replace(/\s+/g, ' ') : (text.split(/\r?\n/, 1)[0] ?? '');
  return prefixOf(error) + oneLine(first) || '(no message)';
}

function textLines(text: string, { trace }: View, style: Style): string[] {
  const most = trace === 'full' ? Infinity : (style.maxMessageLines ?? DEFAULT_MAX_LINES);
  const all = text.split(/\r?\n/);
  const lines = all.slice(0, most).map((line) => cleanText(cutLine(line), style.colors.isColorSupported));
  // A colour that the message leaves on must not run into the report.
  if (lines.some((line) => line.includes('\x1b'))) lines.push(`${lines.pop()}${RESET}`);
  if (all.length <= most) return lines;
  return [...lines, style.colors.dim(`… ${plural(all.length - most, 'more line')}; FAILSITE_TRACE=full shows all`)];
}

function diffLines(diff: string, view: View, style: Style): string[] {
  const lines = textLines(diff.replace(/^\n+/, '').trimEnd(), view, style);
  if (diff.includes('\x1b')) return lines;
  const { green, red } = style.colors;
  return lines.map((line) => (line.startsWith('-') ? green(line) : line.startsWith('+') ? red(line) : line));
}

/** An error's name, message, properties and diff. */
export function renderMessage(error: ErrorView, view: View, style: Style): string[] {
  const { bold, dim, red } = style.colors;
  const prefix = prefixOf(error);
  const [first = '', ...rest] = textLines(error.message || (prefix ? '' : '(no message)'), view, style);
  const entries = Object.entries(error.properties ?? {}).map(([key, value]) => `${key}: ${value}`);
  const properties = entries.length > 0 ? [dim(oneLine(`{ ${entries.join(', ')} }`))] : [];
  const opening = prefix ? red(bold(prefix)) + (first.includes('\x1b') ? first : red(first)) : first;
  return paragraphs([opening, ...rest, ...properties], error.diff ? diffLines(error.diff, view, style) : []);
}

/** The helper call that is blamed. */
export const renderCall = ({ call }: ErrorView, { colors }: Style): string[] =>
  call ? [`${colors.dim('in')} ${oneLine(call)}`] : [];
