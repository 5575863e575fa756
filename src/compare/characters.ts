// Words for a difference between two texts that nobody could see.
import { UNSEEN } from '../show/leaf.js';

const NAMES: Record<string, string> = {
  '\0': 'null character',
  '\x1b': 'escape',
  '\u00a0': 'no-break space',
  '\u00ad': 'soft hyphen',
  '\u2002': 'en space',
  '\u2003': 'em space',
  '\u2009': 'thin space',
  '\u200b': 'zero-width space',
  '\u200c': 'zero-width non-joiner',
  '\u200d': 'zero-width joiner',
  '\u200e': 'left-to-right mark',
  '\u200f': 'right-to-left mark',
  '\u2028': 'line separator',
  '\u202f': 'narrow no-break space',
  '\u2060': 'word joiner',
  '\u3000': 'ideographic space',
  '\ufe0f': 'variation selector',
  '\ufeff': 'byte-order mark',
};
const COMMON: Record<string, string> = {
  ' ': 'a plain space',
  '\t': 'a tab',
  '\n': 'a line break',
  '\r': 'a carriage return',
};

const charAt = (text: string, at: number) => (at < text.length ? String.fromCodePoint(text.codePointAt(at) ?? 0) : '');
const codeOf = (char: string) => `U+${char.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
const isBlank = (char: string) => char in COMMON || UNSEEN.test(char);
const isAscii = (char: string) => char < '\x80';

function nameOf(char: string): string {
  const kind = /\p{Cc}/u.test(char) ? 'control character' : /\s/.test(char) ? 'space' : 'invisible character';
  return COMMON[char] ?? `${codeOf(char)} ${NAMES[char] ?? (isBlank(char) ? kind : char)}`;
}

/** `text` without what cannot be seen, and with one spelling of what can. */
export const asSeen = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/[\r\p{Cf}\ufe0f]/gu, '')
    .replace(/[^\S\n]/g, ' ');

/** What the received text has at a place where the two part, if that or its counterpart cannot be seen for what it is. */
export function noteAt(received: string, expected: string, inReceived: number, inExpected: number): string | undefined {
  const [got, wanted] = [charAt(received, inReceived), charAt(expected, inExpected)];
  const rest = (text: string, at: number, skipped = '') => text.slice(at + skipped.length, at + skipped.length + 4);
  const isSwapped = !!got && !!wanted && rest(received, inReceived, got) === rest(expected, inExpected, wanted);
  if (isSwapped && isBlank(got) && isBlank(wanted)) return `${nameOf(got)}, where ${nameOf(wanted)} is expected`;
  // A Cyrillic а or an en dash may be drawn just as its counterpart is.
  if (isSwapped && isAscii(got) !== isAscii(wanted)) return `${nameOf(got)}, where ${nameOf(wanted)} is expected`;
  for (const [text, at, char, other] of [
    [received, inReceived, got, wanted],
    [expected, inExpected, wanted, got],
  ] as const) {
    const isTrailing = /^[ \t]+(?:\r?\n|$)/.test(text.slice(at, at + 200)) || (char === '\n' && at === text.length - 1);
    // A space or a line break between words shows.
    if (!char || !(isTrailing || (isBlank(char) && char !== ' ' && char !== '\n'))) continue;
    if (isBlank(other) && other !== '\n') return `${nameOf(got)}, where ${nameOf(wanted)} is expected`;
    const what = nameOf(char) + (isTrailing ? ` at the end${char === '\n' ? '' : ' of the line'}` : '');
    return `${what} ${text === received ? 'is not expected' : 'is missing'}`;
  }
  return undefined;
}

/** For two texts that are equal but for their line endings, or for how their letters are composed. */
export function noteOnAll(received: string, expected: string): string | undefined {
  if (received.replaceAll('\r\n', '\n') === expected.replaceAll('\r\n', '\n')) return 'only the line endings differ';
  if (received.normalize() !== expected.normalize()) return undefined;
  const formOf = (text: string) =>
    text === text.normalize('NFC') ? 'NFC' : text === text.normalize('NFD') ? 'NFD' : 'mixed';
  return `equal once normalised: received is ${formOf(received)}, expected is ${formOf(expected)}`;
}
