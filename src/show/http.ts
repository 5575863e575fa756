// Responses of HTTP clients. Their status and body tell why a test failed; their request and headers hold credentials.
import { classOf, dataOf, descriptorOf, valueOf } from './inert.js';

/** The keys under which a response or an error keeps the request, the headers or the client's settings. */
export const REQUEST_PART = /^_?(?:headers?|rawHeaders|req|request|config|socket|res)$/;

const TELLING = ['status', 'statusCode', 'body', '_body', 'data', 'text', 'payload', 'response'];
/** An object with more keys is a client's own, and the rest of it is plumbing. */
const MOST_KEYS = 12;

export const isFetchResponse = (value: object): boolean =>
  classOf(value) === 'Response' && !!descriptorOf(value, 'bodyUsed');

/** Every getter of Node's own `Response` starts with this check. */
const NODES_GETTER = /^get \w+\(\) \{\s*webidl\.brandCheck\(this, _?Response\)/;

/** What tells of a `Response` of fetch. Its private `state` has the body, if that was given as a text. */
export function fetchedOf(response: object, state: unknown): object | undefined {
  const [status, statusText, url] = ['status', 'statusText', 'url'].map((key) => valueOf(response, key, NODES_GETTER));
  const source = dataOf(dataOf(state, 'body'), 'source');
  const body = typeof source === 'string' && source;
  const known = Object.entries({ statusText, url, body }).filter(([, text]) => text);
  return status === undefined ? undefined : { status, ...Object.fromEntries(known) };
}

export function isResponse(value: unknown): boolean {
  const status = descriptorOf(value, 'status') ?? descriptorOf(value, 'statusCode');
  const hasStatus = !!status && (!('value' in status) || (typeof status.value === 'number' && status.value >= 100));
  return hasStatus && ['headers', 'header', 'request', 'req'].some((key) => descriptorOf(value, key));
}

/** Which of a response's `keys` to list, and in what order. */
export function responseKeys(response: object, keys: string[]): string[] {
  const others = keys.length > MOST_KEYS ? [] : keys.filter((key) => !REQUEST_PART.test(key) && key !== 'raw');
  return [
    ...new Set([
      ...TELLING.filter((key) => !['undefined', 'function'].includes(typeof dataOf(response, key))),
      ...others,
    ]),
  ];
}
