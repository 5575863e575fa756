// What an object holds, in the order in which it prints.
import { isResponse, responseKeys } from './http.js';
import { classOf, dataOf, descriptorOf, isBuiltIn, isNativeError, isProxy } from './inert.js';
import { platformClass } from './leaf.js';
import { secrecyAmong, secrecyAsSetting, secrecyOf, type Secrecy } from './names.js';

export interface Part {
  /** The name of a property. */
  name?: string | symbol;
  /** The key of a map's entry. */
  entry?: { key: unknown };
  value?: unknown;
  /** Stands for a value that cannot be read. */
  text?: string;
  getter?: object;
  secrecy: Secrecy;
}

export interface Parts {
  parts: Iterable<Part>;
  /** There are others, which are not listed. */
  hasMore?: boolean;
}

/** How to list the properties of an object. */
export interface Order {
  first?: string;
  /** Every property, by its name, as a diff needs. */
  isSorted?: boolean;
  opensErrors?: boolean;
}

/** Asking a longer array for its keys, to find a property that is no item, would take long. */
const LONGEST_ASKED = 1_000;
const MOST_LABELS = 50;

/** An opened proxy is asked for its own properties alone. */
function read(owner: object, key: PropertyKey): Pick<Part, 'value' | 'text' | 'getter'> {
  const found = isProxy(owner) ? Object.getOwnPropertyDescriptor(owner, key) : descriptorOf(owner, key);
  if (!found) return { text: '<empty>' };
  return 'value' in found
    ? { value: found.value }
    : { text: '[Getter]', getter: Reflect.get(found, 'get') as object | undefined };
}

/** A name may come before its value: in `['cookie', 'a=b']`, in raw headers, and in `['--token', 'abc']`. */
function secrecyAfter(before: unknown, at: number, length: number): Secrecy {
  if (typeof before !== 'string' || !/^[\w-]{2,60}$/.test(before)) return 'plain';
  if (before.startsWith('--')) return secrecyAsSetting(before);
  return at % 2 && length % 2 === 0 ? secrecyOf(before) : 'plain';
}

function* itemsOf(list: ArrayLike<unknown> & object, length: number): Generator<Part> {
  for (let at = 0; at < length; at++)
    yield { ...read(list, at), secrecy: secrecyAfter(read(list, at - 1).value, at, length) };
  const names = Array.isArray(list) && length <= LONGEST_ASKED ? Object.keys(list) : [];
  for (const name of names) if (!/^\d+$/.test(name)) yield { name, ...read(list, name), secrecy: secrecyOf(name) };
}

function* entriesOf(entries: Iterable<[unknown, unknown]>): Generator<Part> {
  for (const [key, value] of entries) yield { entry: { key }, value, secrecy: secrecyOf(key) };
}

function* membersOf(set: object): Generator<Part> {
  for (const value of Set.prototype.values.call(set)) yield { value, secrecy: 'plain' };
}

function* propertiesOf(owner: object, names: (string | symbol)[], functionsLast: boolean): Generator<Part> {
  const secrecyFor = secrecyAmong(names.slice(0, MOST_LABELS).map((name) => [name, dataOf(owner, name)]));
  const functions: Part[] = [];
  for (const name of names) {
    const part = { name, ...read(owner, name), secrecy: secrecyFor(name) };
    if (functionsLast && typeof part.value === 'function') functions.push(part);
    else yield part;
  }
  yield* functions;
}

/** Its name and message are in its head. A field that is not enumerable is listed only if it is public data. */
function keysOfError(error: Error, withHidden = false): string[] {
  const isData = (key: string) => key[0] !== '_' && !['undefined', 'function'].includes(typeof dataOf(error, key));
  const hidden = withHidden ? Object.getOwnPropertyNames(error).filter(isData) : [];
  return [...new Set([...Object.keys(error), ...hidden])].filter((key) => !/^(?:name|message|stack)$/.test(key));
}

/** The `mock` of a mock function, in which all but the calls is the runner's bookkeeping. */
const isMockState = (value: object) => Object.hasOwn(value, 'invocationCallOrder') && Object.hasOwn(value, 'calls');

export const lengthOf = (list: object): number | undefined =>
  Array.isArray(list) ? list.length : Reflect.get(Uint8Array.prototype, 'length', list);

export function partsOf(value: object, { first, isSorted, opensErrors }: Order): Parts {
  const isTyped = ArrayBuffer.isView(value) && classOf(value) !== 'DataView';
  if (Array.isArray(value) || isTyped) return { parts: itemsOf(value as unknown[], lengthOf(value) ?? 0) };
  if (isBuiltIn(value, 'Set')) return { parts: membersOf(value) };
  if (isBuiltIn(value, 'Map')) return { parts: entriesOf(Map.prototype.entries.call(value)) };
  const headers = platformClass(value, 'Headers')?.entries.call(value);
  if (headers) return { parts: entriesOf(headers) };
  // The own properties of a node of the DOM are a framework's.
  if (descriptorOf(value, 'nodeType')?.get) return { parts: [] };

  const keys = isNativeError(value) ? keysOfError(value, opensErrors) : Object.keys(value);
  if (isSorted) keys.sort();
  const listed = isSorted
    ? keys
    : isResponse(value)
      ? responseKeys(value, keys)
      : isMockState(value)
        ? ['calls']
        : keys;
  const ordered =
    first !== undefined && listed.includes(first) ? [first, ...listed.filter((key) => key !== first)] : listed;
  // A class keeps its private state under symbols.
  const symbols = classOf(value) === 'Object' ? Object.getOwnPropertySymbols(value) : [];
  const enumerable = symbols.filter((key) => Object.getOwnPropertyDescriptor(value, key)?.enumerable);
  const isFirstHidden = first !== undefined && Object.hasOwn(value, first) && !listed.includes(first);
  const hasMore = isFirstHidden || (listed !== keys && keys.some((key) => !listed.includes(key)));
  return { parts: propertiesOf(value, [...ordered, ...enumerable], !isSorted), hasMore };
}
