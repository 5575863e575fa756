import { formatValue, quote, SHORT, type ValueLimits } from './format-value.js';
import { attempt, isObject, read, readString } from './safely.js';

// Shown elsewhere in the report, a runner's bookkeeping, or a request, which may hold credentials.
const NOT_EXPLAINING = new Set(
  `name message stack stacks cause errors suppressed actual expected diff diffOptions showDiff operator ok
  generatedMessage matcherResult codeFrame frame nameStr stackStr sourceURL line column fileName lineNumber
  columnNumber config request response req res headers options isAxiosError constructor`.split(/\s+/),
);
const PRIVATE = /^(?:_|VITEST_)/;
const ALWAYS = ['code', 'errno'];
const MOST_PROPERTIES = 12;
const LONGEST_VALUE = 240;
const COMPARED: ValueLimits = { depth: 20, items: 1_000, chars: 10_000, total: 10_000, multiline: true };

function isQuotedIn(message: string, value: string): boolean {
  const at = message.indexOf(value);
  return at >= 0 && !/\w/.test(message.charAt(at - 1) + message.charAt(at + value.length));
}

function httpResponse(error: object): Record<string, string> {
  const response = read(error, 'response');
  const status = read(response, 'status') ?? read(response, 'statusCode');
  if (typeof status !== 'number') return {};
  const body = ['data', 'text', 'body']
    .map((key) => read(response, key))
    .find((value) => value && typeof value !== 'function' && !read(value, 'getReader'));
  if (body === undefined) return { status: String(status) };
  const text = typeof body === 'string' ? quote(body, SHORT.chars) : formatValue(body);
  return { status: String(status), body: text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text };
}

/** The properties that help to explain an error, as text: `code`, `errno`, an HTTP status and body… */
export function explainingProperties(error: object, message: string): Record<string, string> | undefined {
  const entries: [string, string][] = [];
  for (const key of new Set([...ALWAYS, ...(attempt(() => Object.keys(error).slice(0, 100)) ?? [])])) {
    if (NOT_EXPLAINING.has(key) || PRIVATE.test(key) || entries.length >= MOST_PROPERTIES) continue;
    if (key === 'error' && read(error, 'name') === 'SuppressedError') continue;
    const value = read(error, key);
    if (value === undefined || value === null || typeof value === 'function' || value === 'ERR_ASSERTION') continue;
    // Vitest writes a method as `Function<name>`.
    const isRedundant = typeof value === 'string' && (isQuotedIn(message, value) || value.startsWith('Function<'));
    if (isRedundant && !ALWAYS.includes(key)) continue;
    const text = formatValue(value);
    if (!isObject(value) || text.length <= LONGEST_VALUE) entries.push([key, text]);
  }
  const properties = { ...Object.fromEntries(entries), ...httpResponse(error) };
  return Object.keys(properties).length > 0 ? properties : undefined;
}

/** `actual` and `expected` as text to diff, unless the error's own message shows them. */
export function comparedValues(error: object): { actual: string; expected: string } | undefined {
  const shownAlready = read(error, 'matcherResult') ?? read(error, 'generatedMessage') ?? readString(error, 'diff');
  if (shownAlready || read(error, 'showDiff') === false) return undefined;
  const values = [read(error, 'actual'), read(error, 'expected')];
  if (values.includes(undefined) && read(error, 'showDiff') !== true) return undefined;
  const isText = values.every((value) => typeof value === 'string') && values.some((value) => value.includes('\n'));
  const [actual = '', expected = ''] = values.map((value) => (isText ? String(value) : formatValue(value, COMPARED)));
  return actual === expected ? undefined : { actual, expected };
}
