// A value as one short line. Unlike `util.inspect` and `formatValue`, this runs none of the value's code.
import { quote, WITHHELD } from '../../base/format-value.js';
import { attempt } from '../../base/safely.js';
import { classOf, dataOf, descriptorOf, isPlainlyReadable, types } from './inert.js';
import { isSecretName, type Secrets } from './secrets.js';

const DEPTH = 3;
const WIDTH = 150;
const LONGEST_STRING = 100;
/** Secrets are looked for in this much of a string, which is far more than is shown. */
const MASKED_LENGTH = 5_000;
const MOST_KEYS_READ = 200;
const RESPONSE_KEYS = ['status', 'statusCode', 'body', '_body', 'data', 'text', 'payload', 'response'];
export const HTTP_PARTS = /^_?(?:headers?|rawHeaders|req|request|config|raw|socket|res)$/;

export interface Showing {
  secrets: Secrets;
  /** The keys of the objects that have been listed. */
  keys: WeakMap<object, string[]>;
  /** The state of a `Response` of fetch, which its getters read. */
  stateOf: (response: object) => unknown;
}

const isFetchResponse = (value: object) => classOf(value) === 'Response' && !!descriptorOf(value, 'bodyUsed');

export function isResponse(value: unknown): boolean {
  const status = descriptorOf(value, 'status') ?? descriptorOf(value, 'statusCode');
  const hasStatus = !!status && (!('value' in status) || (typeof status.value === 'number' && status.value >= 100));
  return hasStatus && ['headers', 'header', 'request', 'req'].some((key) => descriptorOf(value, key));
}

/** V8 lists all of an object's keys or none, which is slow for a huge one, so it is asked once in a read. */
function keysOf(value: object, { keys }: Showing): string[] {
  if (!keys.has(value)) keys.set(value, Object.keys(value).slice(0, MOST_KEYS_READ));
  return keys.get(value) ?? [];
}

/** A module, the global object, or an object that is little but functions, such as Testing Library's `screen`. */
function isToolbox(value: object, showing: Showing): boolean {
  if (
    types.isModuleNamespaceObject(value) ||
    dataOf(value, '__esModule') ||
    dataOf(value, 'globalThis') ||
    dataOf(value, Symbol.toStringTag) === 'Module'
  )
    return true;
  const keys = Array.isArray(value) || types.isTypedArray(value) ? [] : keysOf(value, showing);
  const functions = keys.filter((key) => typeof dataOf(value, key) === 'function').length;
  return functions > 0 && (functions === keys.length || (functions > 5 && functions > keys.length * 0.7));
}

/** The keys of an object with their values, or a text in place of one that cannot be read. */
function propertiesOf(value: object, first: string | undefined, showing: Showing): [string, unknown, string?][] {
  // The own properties of a node of the DOM are a framework's.
  if (descriptorOf(value, 'nodeType')?.get) return [];
  if (isFetchResponse(value)) {
    const state = showing.stateOf(value);
    const [status, body] = [dataOf(state, 'status'), dataOf(dataOf(state, 'body'), 'source')];
    return typeof body === 'string'
      ? [
          ['status', status],
          ['body', body],
        ]
      : [];
  }
  const own = isResponse(value)
    ? RESPONSE_KEYS.filter((key) => dataOf(value, key) !== undefined)
    : keysOf(value, showing);
  const message = types.isNativeError(value) ? ['message'] : [];
  const wanted =
    first !== undefined && Object.hasOwn(value, first) && !(isResponse(value) && HTTP_PARTS.test(first)) ? [first] : [];
  // As in `{ name: 'password', value: '…' }`.
  const label = ['name', 'key', 'field'].map((key) => dataOf(value, key)).find((text) => typeof text === 'string');
  return [...new Set([...wanted, ...message, ...own])].flatMap((key): [string, unknown, string?][] => {
    const found = descriptorOf(value, key);
    if (!found || typeof found.value === 'function') return [];
    if (key === 'value' && label && isSecretName(label))
      return [[key, undefined, showing.secrets.withhold(found.value)]];
    return [[key, found.value, 'value' in found ? undefined : '[Getter]']];
  });
}

/** The text of a `URL` or `URLSearchParams` of Node's, and not of a subclass, which may have getters. */
const addressOf = (value: object): string | undefined =>
  attempt(() => (Object.getPrototypeOf(value) === URL.prototype ? URL.prototype.toString.call(value) : undefined)) ??
  attempt(() =>
    Object.getPrototypeOf(value) === URLSearchParams.prototype
      ? `?${URLSearchParams.prototype.toString.call(value)}`
      : undefined,
  );

/** Whether `value` could be a secret. That a flag is set or a field is missing is none. */
export const mayBeSecret = (value: unknown): boolean =>
  value !== undefined && value !== null && typeof value !== 'boolean' && value !== '';

/** `first` is the property to list first. It returns nothing for what would tell nothing, such as a function or a module. */
export function show(root: unknown, first: string | undefined, showing: Showing): string | undefined {
  const { secrets } = showing;
  let room = WIDTH;
  const ancestors = new Set<unknown>();
  const spend = (text: string) => ((room -= text.length + 2), text);
  const under = (name: unknown, value: unknown, depth: number) =>
    typeof name === 'string' && isSecretName(name) && mayBeSecret(value)
      ? spend(secrets.withhold(value))
      : format(value, depth);

  function leaf(value: unknown): string | undefined {
    if (typeof value === 'string') {
      const masked = secrets.mask(value.slice(0, MASKED_LENGTH));
      return masked === WITHHELD ? masked : quote(masked, LONGEST_STRING);
    }
    if (typeof value === 'function') return '[Function]';
    if (typeof value !== 'object' || value === null) {
      return Object.is(value, -0) ? '-0' : secrets.mask(String(value)) + (typeof value === 'bigint' ? 'n' : '');
    }
    if (types.isProxy(value)) return '[Proxy]';
    if (secrets.isEnvironment(value)) return WITHHELD;
    const address = classOf(value).startsWith('URL') ? addressOf(value) : undefined;
    if (address !== undefined) return `${classOf(value)} ${leaf(address)}`;
    if (types.isDate(value))
      return Number.isNaN(Date.prototype.getTime.call(value)) ? 'Invalid Date' : Date.prototype.toISOString.call(value);
    if (types.isRegExp(value)) return secrets.mask(`/${Reflect.get(RegExp.prototype, 'source', value)}/`);
    // Bytes may be a key, and say little.
    if (types.isTypedArray(value)) return `${classOf(value)}(${Reflect.get(Uint8Array.prototype, 'length', value)})`;
    return ancestors.has(value) ? '[Circular]' : types.isStringObject(value) ? '[String]' : undefined;
  }

  function* itemsOf(value: object, depth: number): Generator<() => string> {
    if (Array.isArray(value)) {
      // A name comes before its value in `['cookie', 'a=b']`, in raw headers, and in `['--token', 'abc']`.
      const nameBefore = (at: number, name = dataOf(value, at - 1)) =>
        at % 2 || (typeof name === 'string' && name.startsWith('--')) ? name : undefined;
      for (let at = 0; at < value.length; at++) yield () => under(nameBefore(at), dataOf(value, at), depth);
    } else if (types.isSet(value)) {
      for (const item of Set.prototype.values.call(value)) yield () => format(item, depth);
    } else if (types.isMap(value)) {
      for (const [key, item] of Map.prototype.entries.call(value))
        yield () => `${format(key, depth)} => ${under(key, item, depth)}`;
    } else {
      for (const [key, item, text] of propertiesOf(value, depth === 1 ? first : undefined, showing)) {
        const name = /^[\w$]+$/.test(key) ? secrets.mask(key) : quote(secrets.mask(key), LONGEST_STRING);
        yield () => `${spend(name)}: ${text ?? under(key, item, depth)}`;
      }
    }
  }

  function format(value: unknown, depth: number): string {
    const text = leaf(value);
    if (text !== undefined) return spend(text);
    const [object, isList] = [value as object, Array.isArray(value)];
    const kind = classOf(object);
    if (depth >= DEPTH || types.isModuleNamespaceObject(value)) return spend(`[${kind}]`);
    ancestors.add(value);
    const items: string[] = [];
    for (const item of itemsOf(object, depth + 1)) {
      const isFull = room <= 0 && items.length > 0;
      items.push(isFull ? (Array.isArray(value) ? `… ${value.length - items.length} more` : '…') : item());
      if (isFull) break;
    }
    ancestors.delete(value);
    const body = isList ? `[${items.join(', ')}]` : items.length > 0 ? `{ ${items.join(', ')} }` : '{}';
    return kind === 'Object' || kind === 'Array' ? body : `${spend(kind)} ${body}`;
  }

  if (typeof root === 'function' || types.isProxy(root)) return undefined;
  if (isPlainlyReadable(root) && (secrets.isEnvironment(root) || isToolbox(root, showing))) return undefined;
  const text = format(root, 0);
  // An instance that keeps its state to itself, such as an element of the DOM.
  return /^(?!Set |Map )[\w$]+ \{\}$/.test(text) ? undefined : text;
}
