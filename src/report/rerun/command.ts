import { relativePath } from '../../stack/paths.js';

const BARE = /^[\w@%+=:,./-]+$/;

function quoteWord(word: string, windows: boolean): string {
  if (BARE.test(word) && !(windows && /[%,@]/.test(word))) return word;
  return windows ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A command line in which each of `words` stays one literal argument. */
export function shellCommand(words: string[], windows = process.platform === 'win32'): string {
  return words.map((word) => quoteWord(word, windows)).join(' ');
}

/** The path to `file` from the folder `from`, spelt so that no command line takes it for a flag. */
export const fileArgument = (from: string, file: string): string => relativePath(from, file).replace(/^-/, './-');

/** Control characters are written as codes, and on Windows so is what its shells expand even within quotes. */
function escapeName(name: string, windows: boolean): string {
  const coded = windows ? /[\0-\x1f\x7f-\x9f"%!`$\u201c-\u201e]/ : /[\0-\x1f\x7f-\x9f]/;
  const escaped = Array.from(name, (char) => {
    if (coded.test(char)) return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return /[\\^$.*+?()[\]{}|]/.test(char) ? `\\${char}` : char;
  });
  return escaped.join('');
}

/** A regular expression for exactly `name`, or with `isPrefix` for all that start with it. It has no `^`. */
export const namePattern = (name: string, isPrefix = false, windows = process.platform === 'win32'): string =>
  escapeName(name, windows) + (isPrefix ? '' : '$');

/** The different values among `items`, in order. */
export const distinct = (items: (string | undefined)[]): string[] => [...new Set(items.flatMap((item) => item || []))];
