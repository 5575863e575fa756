// A value as one short line. Unlike `util.inspect` and `formatValue`, this runs none of the value's code.
import { quote, WITHHELD } from '../../base/format-value.js';
import { classOf, dataOf, descriptorOf, isPlainlyReadable, types } from './inert.js';
import { isSecretName } from './secrets.js';

const DEPTH = 3;
const WIDTH = 150;
const LONGEST_STRING = 100;
/** Secrets are looked for in this much of a string, which is far more than is shown. */
const MASKED_LENGTH = 5_000;
const MOST_KEYS_READ = 200;
const RESPONSE_KEYS = ['status', 'statusCode', 'body', '_body', 'data', 'text', 'payload'];
export const HTTP_PARTS = /^_?(?:headers?|rawHeaders|req|request|config|raw|socket|res)$/;

export interface Showing {
  mask: (text: string) => string;
  /** What is never listed: `process.env`. */
  hidden: unknown[];
  /** The state of a `Response` of fetch, which its getters read. */
  stateOf: (response: object) => unknown;
}

const isFetchResponse = (value: object) => classOf(value) === 'Response' && !!descriptorOf(value, 'bodyUsed');

export const isResponse = (value: unknown): boolean =>
  isPlainlyReadable(value) &&
  !!(descriptorOf(value, 'status') ?? descriptorOf(value, 'statusCode')) &&
  ['headers', 'header', 'request', 'req'].some((key) => descriptorOf(value, key));

/** A module, or an object that is little but functions, such as Testing Library's `screen`. */
function isToolbox(value: object): boolean {
  if (
    types.isModuleNamespaceObject(value) ||
    dataOf(value, '__esModule') ||
    dataOf(value, Symbol.toStringTag) === 'Module'
  )
    return true;
  const keys = Array.isArray(value) || types.isTypedArray(value) ? [] : Object.keys(value).slice(0, MOST_KEYS_READ);
  return keys.length > 0 && keys.filter((key) => typeof dataOf(value, key) === 'function').length > keys.length * 0.7;
}

/** The keys of an object with their values, or a text in place of one that cannot be read. */
function propertiesOf(value: object, first: string | undefined, { stateOf }: Showing): [string, unknown, string?][] {
  if (isFetchResponse(value)) {
    const state = stateOf(value);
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
    : Object.keys(value).slice(0, MOST_KEYS_READ);
  const message = types.isNativeError(value) ? ['message'] : [];
  const wanted =
    first !== undefined && Object.hasOwn(value, first) && !(isResponse(value) && HTTP_PARTS.test(first)) ? [first] : [];
  // As in `{ name: 'password', value: '…' }`.
  const label = ['name', 'key', 'field'].map((key) => dataOf(value, key)).find((text) => typeof text === 'string');
  return [...new Set([...wanted, ...message, ...own])].flatMap((key): [string, unknown, string?][] => {
    const found = descriptorOf(value, key);
    if (!found || typeof found.value === 'function') return [];
    if (key === 'value' && label && isSecretName(label)) return [[key, undefined, WITHHELD]];
    return [[key, found.value, 'value' in found ? undefined : '[Getter]']];
  });
}

/** Whether `value` could be a secret. That a flag is set or a field is missing is none. */
export const mayBeSecret = (value: unknown): boolean =>
  value !== undefined && value !== null && typeof value !== 'boolean' && value !== '';

/** `first` is the property to list first. It returns nothing for what would tell nothing, such as a function or a module. */
export function show(root: unknown, first: string | undefined, showing: Showing): string | undefined {
  let room = WIDTH;
  const ancestors = new Set<unknown>();
  const spend = (text: string) => ((room -= text.length + 2), text);
  const under = (name: unknown, value: unknown, depth: number) =>
    typeof name === 'string' && isSecretName(name) && mayBeSecret(value) ? spend(WITHHELD) : format(value, depth);

  function leaf(value: unknown): string | undefined {
    if (typeof value === 'string') {
      const masked = showing.mask(value.slice(0, MASKED_LENGTH));
      return masked === WITHHELD ? masked : quote(masked, LONGEST_STRING);
    }
    if (typeof value === 'function') return '[Function]';
    if (typeof value !== 'object' || value === null) {
      return Object.is(value, -0) ? '-0' : showing.mask(String(value)) + (typeof value === 'bigint' ? 'n' : '');
    }
    if (showing.hidden.includes(value)) return WITHHELD;
    if (types.isProxy(value)) return '[Proxy]';
    if (types.isDate(value))
      return Number.isNaN(Date.prototype.getTime.call(value)) ? 'Invalid Date' : Date.prototype.toISOString.call(value);
    if (types.isRegExp(value)) return showing.mask(`/${Reflect.get(RegExp.prototype, 'source', value)}/`);
    // Bytes may be a key, and say little.
    if (types.isTypedArray(value)) return `${classOf(value)}(${Reflect.get(Uint8Array.prototype, 'length', value)})`;
    return ancestors.has(value) ? '[Circular]' : types.isStringObject(value) ? '[String]' : undefined;
  }

  function* itemsOf(value: object, depth: number): Generator<() => string> {
    if (Array.isArray(value)) {
      // In `['cookie', 'a=b']` and in raw headers, a name comes before its value.
      for (let at = 0; at < value.length; at++)
        yield () => under(at % 2 ? dataOf(value, at - 1) : undefined, dataOf(value, at), depth);
    } else if (types.isSet(value)) {
      for (const item of Set.prototype.values.call(value)) yield () => format(item, depth);
    } else if (types.isMap(value)) {
      for (const [key, item] of Map.prototype.entries.call(value))
        yield () => `${format(key, depth)} => ${under(key, item, depth)}`;
    } else {
      for (const [key, item, text] of propertiesOf(value, depth === 1 ? first : undefined, showing)) {
        const name = /^[\w$]+$/.test(key) ? showing.mask(key) : quote(showing.mask(key), LONGEST_STRING);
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

  if (typeof root === 'function' || showing.hidden.includes(root) || types.isProxy(root)) return undefined;
  if (isPlainlyReadable(root) && isToolbox(root)) return undefined;
  const text = format(root, 0);
  // An instance that keeps its state to itself, such as an element of the DOM.
  return /^(?!Set |Map )[\w$]+ \{\}$/.test(text) ? undefined : text;
}
