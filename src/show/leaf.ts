// The text of values that have no parts to list.
import { attempt } from '../base/safely.js';
import { classOf, dataOf, isBuiltIn } from './inert.js';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', "'": "\\'", '\\': '\\\\' };
/** A text that may be longer is a program's output, which gives the reason last. */
const LONGEST_WITHOUT_END = 200;
const FLAGS = {
  d: 'hasIndices',
  g: 'global',
  i: 'ignoreCase',
  m: 'multiline',
  s: 'dotAll',
  u: 'unicode',
  v: 'unicodeSets',
  y: 'sticky',
};

export function shorten(text: string, most: number): string {
  const tail = most > LONGEST_WITHOUT_END ? most / 2 : 0;
  return text.length > most ? `${text.slice(0, most - tail)}…${text.slice(text.length - tail)}` : text;
}

/** A character that draws as nothing, or as a space that is not the plain one. */
export const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufe0f]|(?! )\p{Zs}/u;
// Within an emoji, the joiner and the selector are part of what is drawn.
const ESCAPED = new RegExp(
  String.raw`['\\]|(?!(?<=\p{Extended_Pictographic}[\ufe0f\p{EMod}]?)(?:\u200d|\ufe0f))(?:${UNSEEN.source})`,
  'gu',
);

/** A character as JavaScript's escape for it. */
export function escaped(char: string): string {
  const code = char.codePointAt(0)?.toString(16) ?? '';
  if (char < '\xa0') return ESCAPES[char] ?? `\\x${code.padStart(2, '0')}`;
  return code.length > 4 ? `\\u{${code}}` : `\\u${code.padStart(4, '0')}`;
}

export const quote = (text: string): string => `'${text.replace(ESCAPED, escaped)}'`;

/** The text in a Buffer, or in what JSON makes of one. Bytes that are not text have none. */
export function textInBytes(value: unknown): string | undefined {
  const isBuffer = ArrayBuffer.isView(value) && !!dataOf(value, 'utf8Slice');
  const bytes = isBuffer ? value : dataOf(value, 'type') === 'Buffer' ? dataOf(value, 'data') : undefined;
  const text = bytes ? attempt(() => Buffer.from(bytes as number[]).toString()) : undefined;
  return text === undefined || /[\0-\x06\ufffd]/.test(text) ? undefined : text;
}

/** The prototype of that class of the platform, if `value` is of it and of no subclass, which may have getters of its own. */
export function platformClass<Name extends 'DOMException' | 'Headers' | 'URL' | 'URLSearchParams'>(
  value: object,
  name: Name,
): (typeof globalThis)[Name]['prototype'] | undefined {
  const prototype = classOf(value) === name ? globalThis[name]?.prototype : undefined;
  return prototype === Object.getPrototypeOf(value) ? prototype : undefined;
}

/** The text of a `URL` or `URLSearchParams`. */
export function addressOf(value: object): string | undefined {
  const query = platformClass(value, 'URLSearchParams')?.toString.call(value);
  return query === undefined ? platformClass(value, 'URL')?.toString.call(value) : `?${query}`;
}

/** A date or a regular expression, as its literal. */
export function literalOf(value: object): string | undefined {
  if (isBuiltIn(value, 'Date'))
    return Number.isNaN(Date.prototype.getTime.call(value)) ? 'Invalid Date' : Date.prototype.toISOString.call(value);
  if (!isBuiltIn(value, 'RegExp')) return undefined;
  // The getter of `flags` would ask a subclass for each of them.
  const own = (key: string): unknown => Reflect.get(RegExp.prototype, key, value);
  const flags = Object.entries(FLAGS).flatMap(([letter, key]) => (own(key) ? letter : []));
  return `/${String(own('source'))}/${flags.join('')}`;
}

/** The primitive within `new String('a')` and the like. */
export const unboxed = (value: object): unknown =>
  [String, Number, Boolean, BigInt, Symbol]
    .map((Class) => attempt((): unknown => (Class.prototype as object).valueOf.call(value)))
    .find((primitive) => primitive !== undefined);
