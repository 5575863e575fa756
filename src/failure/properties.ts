import { attempt, isObject, read, readString, tagOf } from '../base/safely.js';
import { NOTES_KEY } from './notes.js';
import { REQUEST_PART } from '../show/http.js';
import { textInBytes } from '../show/leaf.js';
import { secrecyOf } from '../show/names.js';
import { Secrets } from '../show/secrets.js';
import { WITHHELD } from '../show/shapes.js';
import { SHORT, show, WHOLE, type Extent } from '../show/show.js';

const words = (text: string) => new Set(text.split(/\s+/));

// Shown elsewhere in the report, or a runner's bookkeeping.
const NOT_EXPLAINING = words(`name message stack stacks cause diff diffOptions showDiff generatedMessage matcherResult
  codeFrame frame nameStr stackStr isAxiosError runnerError uncaught constructor ${NOTES_KEY}`);
// DOMException's constants come with a runner's copy of one.
const BOOKKEEPING = /^(?:__vitest|VITEST_|[A-Z_]+_ERR$)/;
const OF_AN_ASSERTION = words('actual expected operator ok');
// Safari, Firefox and Bun repeat the top frame in these.
const OF_A_BROWSER = words('sourceURL line column fileName lineNumber columnNumber originalLine originalColumn');
const OF_ANY_RESPONSE = words('status statusCode ok url');
const BODIES = ['data', 'text', 'body'];
const ALWAYS = ['code', 'errno'];
const MAY_BE_INHERITED = [...ALWAYS, 'response'];
const MOST_KEYS = 200;
const MOST_KEYS_OF_A_RESPONSE = 12;
const COMPARED: Extent = { ...SHORT, depth: 20, items: 1_000, chars: 10_000, total: 10_000, multiline: true };
const FIRST_FRAME = /^ +(at .*:\d+:\d+\)?)$/m;

function isQuotedIn(message: string, value: string): boolean {
  let at = -1;
  for (let tries = 0; tries < MOST_KEYS && (at = message.indexOf(value, at + 1)) >= 0; tries++)
    if (!/\w/.test(message.charAt(at - 1) + message.charAt(at + value.length))) return true;
  return false;
}

/** Whether `value` says nothing that the message does not, as a child process's `stderr` and `output` do. */
function isRepeat(value: unknown, message: string, depth = 0): boolean {
  if (value === undefined || (value === null && depth > 0) || typeof value === 'function') return true;
  const text = typeof value === 'string' ? value : textInBytes(value);
  // Vitest's copy of an error has only these words for a method and for bytes.
  if (text !== undefined)
    return /^(?:Function<|<Buffer\(\d+\))/.test(text) || !text || isQuotedIn(message, text.trim());
  if (!isObject(value)) return depth > 0 && isQuotedIn(message, show(value, SHORT, { secrets: false }));
  const isData = Array.isArray(value) || (depth > 0 && tagOf(value) === 'Object');
  const parts = isData && depth < 4 ? Object.values(Object.getOwnPropertyDescriptors(value)) : undefined;
  const items = parts?.filter(({ enumerable }) => enumerable) ?? [];
  if (!parts || items.length > MOST_KEYS || (depth === 0 && items.length === 0)) return false;
  return items.every((item) => !item.get && isRepeat(item.value, message, depth + 1));
}

/** Whether `value` is the stack of `error` again, as a text or as its lines. A `toJSON` often adds it. */
function isStackOf(error: object, value: unknown): boolean {
  const isLines = Array.isArray(value) && value.length <= MOST_KEYS && value.every((line) => typeof line === 'string');
  const text = isLines ? value.map((line) => ` ${line}`).join('\n') : value;
  const frame = typeof text === 'string' ? FIRST_FRAME.exec(text)?.[1] : undefined;
  // The first read of `stack` fixes its text, so it is read only if something seems to be a copy.
  const stack = frame && readString(error, 'stack');
  return !!stack && (text as string).split('\n').every((line) => stack.includes(line.trim()));
}

/** An HTTP client's response as its status and body, and whatever else a small one holds. */
function httpResponse(response: unknown): [string, unknown][] | undefined {
  const status = read(response, 'status') ?? read(response, 'statusCode');
  const bodyKey = BODIES.find((key) => {
    const value = read(response, key);
    return value && typeof value !== 'function' && !read(value, 'getReader');
  });
  if (typeof status !== 'number' || !(bodyKey ?? read(response, 'headers'))) return undefined;
  const keys = Object.keys(response as object);
  const isTold = (key: string) => OF_ANY_RESPONSE.has(key) || BODIES.includes(key) || REQUEST_PART.test(key);
  const others =
    keys.length > MOST_KEYS_OF_A_RESPONSE
      ? []
      : keys.filter((key) => !isTold(key) && key[0] !== '_' && read(response, key) !== '');
  const parts = {
    status,
    url: keys.includes('url') && readString(response, 'url'),
    body: bodyKey && read(response, bodyKey),
    response: others.length > 0 ? Object.fromEntries(others.map((key) => [key, read(response, key)])) : undefined,
  };
  return Object.entries(parts).filter(([, value]) => value);
}

/** The test for the keys of `error` that the report shows in another way. */
function shownElsewhere(error: object): (key: string) => boolean {
  const has = (key: string) => read(error, key) !== undefined;
  const isAssertion = read(error, 'name') === 'AssertionError' || (has('actual') && has('expected')) || has('diff');
  const isSuppressed = read(error, 'name') === 'SuppressedError';
  return (key) =>
    NOT_EXPLAINING.has(key) ||
    BOOKKEEPING.test(key) ||
    (isAssertion && OF_AN_ASSERTION.has(key)) ||
    (OF_A_BROWSER.has(key) && (has('sourceURL') || has('columnNumber') || !!globalThis.process?.versions?.bun)) ||
    (isSuppressed && (key === 'error' || key === 'suppressed')) ||
    (key === 'errors' && Array.isArray(read(error, key)));
}

/** The properties that help to explain an error, as text: `code`, `errno`, an HTTP status and body… */
export function explainingProperties(
  error: object,
  message: string,
  secrets = new Secrets(),
): Record<string, string> | undefined {
  const keys = attempt(() => Object.keys(error)) ?? [];
  const isElsewhere = shownElsewhere(error);
  // As with most failed assertions.
  if (keys.every(isElsewhere) && MAY_BE_INHERITED.every((key) => read(error, key) === undefined)) return undefined;
  const response = attempt(() => httpResponse(read(error, 'response')));
  const isOfClient = keys.some((key) => /^(?:request|req|response|timings)$/.test(key)) || !!read(error, 'request');
  const shown: [string, unknown][] = [];
  const withheld: [string, string][] = [];
  for (const key of new Set([...ALWAYS, ...keys.slice(0, MOST_KEYS)])) {
    if (isElsewhere(key) || (key === 'response' && response)) continue;
    const value = read(error, key);
    const isNothingNew = () =>
      value === error || isRepeat(value, ALWAYS.includes(key) ? '' : message) || isStackOf(error, value);
    if (value === 'ERR_ASSERTION' || attempt(isNothingNew)) continue;
    if (REQUEST_PART.test(key) || (key === 'options' && isOfClient)) withheld.push([key, WITHHELD]);
    else shown.push([key, value]);
  }
  if (keys.length > MOST_KEYS) withheld.push(['…', `${keys.length - MOST_KEYS} more`]);
  secrets.learn(error);
  const replace = (value: unknown) => (attempt(() => isStackOf(error, value)) ? '[the stack]' : undefined);
  const texts = [...shown, ...(response ?? [])].map(([key, value]): [string, string] => [
    /^[A-Za-z_]*$/.test(key) ? key : secrets.mask(key),
    show(value, WHOLE, { secrets, secrecy: secrecyOf(key), isOfError: true, replace }),
  ]);
  return texts.length + withheld.length > 0 ? Object.fromEntries([...texts, ...withheld]) : undefined;
}

/** What node:assert's message leaves open: which side of `600 !== 500` is the actual value, and which falsy one `ok` got. */
export function unnamedOperands(error: object, message: string, secrets: Secrets): Record<string, string> | undefined {
  if (read(error, 'generatedMessage') !== true) return undefined;
  const [actual, expected] = [read(error, 'actual'), read(error, 'expected')];
  const shown = (value: unknown) => show(value, SHORT, { secrets });
  if (message.startsWith('The expression evaluated')) return actual === false ? undefined : { actual: shown(actual) };
  const isOneLine = /^(?:Expected values to be .*:\n\n)?.* (?:!==|==) .*\n?$/.test(message);
  return isOneLine ? { actual: shown(actual), expected: shown(expected) } : undefined;
}

/** The getters that `error` has from its class, and the private fields that it hides. A runner's copy lists them as its own. */
export function unlistedKeys(error: object): string[] | undefined {
  const keys = Object.getOwnPropertyNames(error).filter(
    (key) => key[0] === '_' && !Object.getOwnPropertyDescriptor(error, key)?.enumerable,
  );
  // The last two prototypes are those of `Error` and `Object`.
  const prototypes: object[] = [];
  for (
    let each = Reflect.getPrototypeOf(error);
    each && prototypes.length < MOST_KEYS;
    each = Reflect.getPrototypeOf(each)
  )
    prototypes.push(each);
  for (const prototype of prototypes.slice(0, -2))
    keys.push(
      ...Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([key, found]) => (found.get ? key : [])),
    );
  return keys.length > 0 ? keys : undefined;
}

/** `actual` and `expected` as text to diff, unless the error's own message shows them. */
export function comparedValues(
  error: object,
  secrets: Secrets | false = new Secrets(),
): { actual: string; expected: string } | undefined {
  const shownAlready = read(error, 'matcherResult') ?? read(error, 'generatedMessage') ?? readString(error, 'diff');
  if (shownAlready || read(error, 'showDiff') === false) return undefined;
  const values = [read(error, 'actual'), read(error, 'expected')];
  if (values.includes(undefined) && read(error, 'showDiff') !== true) return undefined;
  // supertest gives `{}` for a body that is text, which Mocha leaves out for being of another type.
  const isUnlike = read(error, 'showDiff') === true && isObject(values[0]) !== isObject(values[1]);
  if (isUnlike && read(error, 'name') === 'Error') return undefined;
  const isText = values.every((value) => typeof value === 'string') && values.some((value) => value.includes('\n'));
  if (secrets) secrets.learn(values);
  const [actual = '', expected = ''] = values.map((value) =>
    isText ? (secrets ? secrets.mask(String(value)) : String(value)) : show(value, COMPARED, { secrets }),
  );
  if (actual !== expected) return { actual, expected };
  const differsInSecret = secrets && actual.includes(WITHHELD) && comparedValues(error, false);
  return differsInSecret ? { actual: actual.replaceAll(WITHHELD, '[withheld, may differ]'), expected } : undefined;
}
