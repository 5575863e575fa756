import { relative, sep } from 'node:path';

const BARE = /^[\w@%+=:,./-]+$/;

function quoteWord(word: string, windows: boolean): string {
  if (BARE.test(word) && !(windows && /[%,@]/.test(word))) return word;
  return windows ? `"${word.replaceAll('"', '""')}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A command line in which each of `words` stays one literal argument. */
export function shellCommand(words: string[], windows = process.platform === 'win32'): string {
  return words.map((word) => quoteWord(word, windows)).join(' ');
}

/** A path that no command line takes for a flag. */
export const pathArgument = (path: string): string => (path.startsWith('-') ? `./${path}` : path);

/**
 * A regular expression for exactly `name`, or with `isPrefix` for all that start with it. Control characters
 * are written as codes, and on Windows so is what its shells expand even within quotes.
 */
export function namePattern(name: string, isPrefix = false, windows = process.platform === 'win32'): string {
  const coded = windows ? /[\0-\x1f\x7f-\x9f"%!`$\u201c-\u201e]/ : /[\0-\x1f\x7f-\x9f]/;
  const escaped = Array.from(name, (char) => {
    if (coded.test(char)) return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return /[\\^$.*+?()[\]{}|]/.test(char) ? `\\${char}` : char;
  });
  return `^${escaped.join('')}${isPrefix ? '' : '$'}`;
}

/** The value that a command line gives to one of the flags `names`. */
export function flagValue(argv: readonly string[], ...names: string[]): string | undefined {
  const at = argv.findLastIndex((word) => names.includes(word.split('=', 1)[0] ?? ''));
  const word = argv[at];
  return word?.includes('=') ? word.slice(word.indexOf('=') + 1) : word && argv[at + 1];
}

/** Those of `flags` that a command line gives, as `--name=value`. Each flag is its long name and then any others. */
export function carriedFlags(argv: readonly string[], flags: string[][]): string[] {
  return flags.flatMap((names) => {
    const value = flagValue(argv, ...names);
    return value ? `${names[0]}=${value}` : [];
  });
}

/** `file` as an argument of a command that runs in the working directory. */
export const fileArgument = (file: string): string => pathArgument(relative(process.cwd(), file).replaceAll(sep, '/'));
