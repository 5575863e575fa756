import { attempt, isObject, read, readString, tagOf } from './safely.js';

export interface ValueLimits {
  depth: number;
  /** Items shown of one array or object. */
  items: number;
  /** Characters shown of one string. */
  chars: number;
  /** Values shown in all. */
  total: number;
  /** One item a line with sorted keys, as a diff needs. */
  multiline?: boolean;
  /** Keys whose values are not to be shown. */
  withheld?: RegExp;
}

export const SHORT: ValueLimits = { depth: 3, items: 12, chars: 200, total: 60 };

/** For a value that is all a failure has to say. The report cuts it further, and says so. */
export const WHOLE: ValueLimits = { depth: 8, items: 200, chars: 100_000, total: 1_000 };

export const WITHHELD = '[withheld]';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', "'": "\\'", '\\': '\\\\' };

export function quote(text: string, most: number): string {
  // A long text is a program's output, which gives the reason last.
  const tail = most > SHORT.chars ? most / 2 : 0;
  const kept = text.length > most ? `${text.slice(0, most - tail)}…${text.slice(text.length - tail)}` : text;
  const escaped = kept.replace(
    /[\0-\x1f'\\]/g,
    (char) => ESCAPES[char] ?? `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  return `'${escaped}'`;
}

/** The text in a Buffer, or in what JSON makes of one. Bytes that are not text have none. */
export function textInBytes(value: unknown): string | undefined {
  const isBuffer = tagOf(value) === 'Uint8Array' && typeof read(value, 'utf8Slice') === 'function';
  const own = (key: string): unknown => Object.getOwnPropertyDescriptor(value, key)?.value;
  const bytes = isBuffer ? value : isObject(value) && own('type') === 'Buffer' ? own('data') : undefined;
  const text = bytes ? attempt(() => Buffer.from(bytes as number[]).toString()) : undefined;
  return text === undefined || /[\0-\x06\ufffd]/.test(text) ? undefined : text;
}

function formatLeaf(value: unknown, limits: ValueLimits): string | undefined {
  if (typeof value === 'string') return quote(value, limits.chars);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function ${readString(value, 'name') || '(anonymous)'}]`;
  if (!isObject(value)) return Object.is(value, -0) ? '-0' : String(value);
  const text = textInBytes(value);
  if (text !== undefined) return `Buffer ${quote(text, limits.chars)}`;
  switch (tagOf(value)) {
    case 'Date':
      return attempt(() => Date.prototype.toISOString.call(value)) ?? 'Invalid Date';
    case 'RegExp':
    case 'URL':
      return (value as RegExp | URL).toString();
    case 'Error':
      return `[${readString(value, 'name')}: ${readString(value, 'message')?.slice(0, limits.chars)}]`;
    default:
      return undefined;
  }
}

/** A value as source-like text. It runs no getter, and never throws. */
export function formatValue(root: unknown, limits: ValueLimits = SHORT): string {
  const ancestors = new Set<unknown>();
  let room = limits.total;

  function property(owner: object, key: string, depth: number): string {
    const found = Object.getOwnPropertyDescriptor(owner, key);
    const text = limits.withheld?.test(key) ? WITHHELD : found?.get ? '[Getter]' : format(found?.value, depth);
    return `${/^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key, limits.chars)}: ${text}`;
  }

  function contents(value: object, depth: number): string[] {
    const tag = tagOf(value);
    const isList = Array.isArray(value) || tag === 'Set' || tag?.endsWith('Array');
    const keys = isList || tag === 'Map' ? undefined : Object.keys(value);
    if (limits.multiline) keys?.sort();
    const shown: string[] = [];
    for (const item of keys ?? (value as Iterable<unknown>)) {
      if (shown.length >= limits.items || room <= 0) return [...shown, '…'];
      if (keys) shown.push(property(value, item as string, depth));
      else if (isList) shown.push(format(item, depth));
      else shown.push((item as unknown[]).map((part) => format(part, depth)).join(' => '));
    }
    return shown;
  }

  function container(value: object, depth: number): string {
    if (ancestors.has(value)) return '[Circular]';
    const kind = readString(read(Object.getPrototypeOf(value), 'constructor'), 'name') || 'Object';
    if (depth >= limits.depth) return `[${kind}]`;
    ancestors.add(value);
    const items = attempt(() => contents(value, depth + 1)) ?? ['…'];
    ancestors.delete(value);
    const [open, close, pad] = Array.isArray(value) ? ['[', ']', ''] : ['{', '}', ' '];
    const prefix = kind === 'Object' || kind === 'Array' ? open : `${kind} ${open}`;
    if (items.length === 0) return prefix + close;
    if (!limits.multiline) return prefix + pad + items.join(', ') + pad + close;
    const indent = '  '.repeat(depth);
    return `${prefix}\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}${close}`;
  }

  function format(value: unknown, depth: number): string {
    room--;
    return attempt(() => formatLeaf(value, limits) ?? container(value as object, depth)) ?? '[unreadable]';
  }

  return format(root, 0);
}
