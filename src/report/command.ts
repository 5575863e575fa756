import { relative, sep } from 'node:path';

const LONGEST_PATTERN = 1_000;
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

/** Control characters are written as codes, and on Windows so is what its shells expand even within quotes. */
function escapeName(name: string, windows: boolean): string {
  const coded = windows ? /[\0-\x1f\x7f-\x9f"%!`$\u201c-\u201e]/ : /[\0-\x1f\x7f-\x9f]/;
  const escaped = Array.from(name, (char) => {
    if (coded.test(char)) return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return /[\\^$.*+?()[\]{}|]/.test(char) ? `\\${char}` : char;
  });
  return escaped.join('');
}

/** A test's full name, or with `isPrefix` the start of those of a suite's tests. The empty prefix is a whole file. */
export interface Name {
  text: string;
  isPrefix: boolean;
}

/** The flag that picks exactly the tests with these `names`. With too many for a command line, their files run whole. */
export function nameFlag(names: Name[], windows = process.platform === 'win32'): string[] {
  if (names.some(({ text, isPrefix }) => isPrefix && !text)) return [];
  const patterns = [...new Set(names.map(({ text, isPrefix }) => escapeName(text, windows) + (isPrefix ? '' : '$')))];
  const pattern = patterns.length === 1 ? `^${patterns[0]}` : `^(${patterns.join('|')})`;
  return patterns.length > 1 && pattern.length > LONGEST_PATTERN ? [] : ['-t', pattern];
}

/** The different values among `items`, in order. */
export const distinct = (items: (string | undefined)[]): string[] => [...new Set(items.flatMap((item) => item || []))];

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
