// Calls the user's `transform`, and checks what it returns.
import { stripColors } from '../base/clean-text.js';
import { read, tagOf } from '../base/safely.js';
import type { Difference } from '../failure/differences.js';
import type { Description } from '../failure/failure.js';
import type { Options } from '../options/options.js';

/** The `transform` option threw the `cause`, or returned something of no use. */
export class TransformError extends Error {}

type Transform = NonNullable<Options['transform']>;

const FIELDS = ['name', 'message', 'diff', 'properties', 'call', 'values', 'differences'];

/** Only these fields, and copies of them, since the function may change its argument rather than return a new one. */
function copyOf({ name, message, diff, properties, call, values, differences }: Description): Description {
  return {
    name,
    message,
    diff,
    properties: properties && { ...properties },
    call,
    values: values && { ...values },
    differences: differences?.map((each) => ({ ...each })),
  };
}

/** A result that would change nothing by mistake, such as a promise, must not pass for one that redacts. */
function changesIn(result: unknown): Partial<Description> {
  if (typeof result === 'string') return { message: result };
  if (result === undefined || result === null) return {};
  // Left alone, its rejection would end the run.
  if (typeof read(result, 'then') === 'function') Promise.resolve(result).catch(() => undefined);
  const keys = Object.keys(result);
  if (tagOf(result) === 'Object' && (keys.length === 0 || keys.some((key) => FIELDS.includes(key)))) return result;
  throw new TypeError(`it must return a string, some fields of its argument, or nothing; not this ${tagOf(result)}`);
}

export const textsOf = ({ path, received = '', expected = '', note = '' }: Difference): string[] => [
  path,
  received,
  expected,
  note,
];

function checked(description: Description): Description {
  const { name, message, diff, call, properties, values, differences = [] } = description;
  const texts = [
    name,
    message,
    diff ?? '',
    call ?? '',
    ...Object.values({ ...properties }),
    ...Object.values({ ...values }),
    ...differences.flatMap(textsOf),
  ];
  if (texts.every((text) => typeof text === 'string')) return description;
  throw new TypeError('each text that it returns must be a string');
}

function transformed(error: Description, transform: Transform): Description {
  const given = copyOf(error);
  const changes = changesIn(transform(given));
  return checked(copyOf({ ...given, ...changes }));
}

const keepsText = (before: Description, after: Description) =>
  after.message.includes(before.message) && (after.diff ?? '').includes(before.diff ?? '');

const wordsOf = ({ message, diff }: Pick<Description, 'message' | 'diff'>) =>
  new Set(stripColors(`${message}\n${diff ?? ''}`).match(/[\p{L}\p{N}]+/gu));

/**
 * What may print of differences that `transform` has left alone, and may not know of. It is shown their text as a message.
 * If it takes anything out of that or of the runner's text, their values go, and so do their paths unless those are clear.
 */
function safeDifferences(error: Description, result: Description, transform: Transform): Difference[] | undefined {
  const { name, differences = [] } = error;
  const passes = (text: string) => {
    const asked = { name, message: text, diff: error.diff && text };
    return keepsText(asked, transformed(asked, transform));
  };
  if (keepsText(error, result) && passes(differences.flatMap(textsOf).join('\n'))) return differences;
  const paths = differences.map(({ path }) => path).join('\n');
  const [before, after] = [wordsOf(error), wordsOf(result)];
  const isClear =
    [...wordsOf({ message: paths })].every((word) => !before.has(word) || after.has(word)) && passes(paths);
  const bare = differences.flatMap(({ path, argument, candidate }): Difference[] =>
    path ? [{ kind: 'unexplained', path, argument, candidate }] : [],
  );
  return isClear && bare.length === differences.length ? bare : undefined;
}

/** What an error says, after `transform`. */
export function describe(error: Description, transform: Options['transform']): Description {
  if (!transform) return copyOf(error);
  try {
    const result = transformed(error, transform);
    const isLeftAlone = error.differences && JSON.stringify(result.differences) === JSON.stringify(error.differences);
    return isLeftAlone ? { ...result, differences: safeDifferences(error, result, transform) } : result;
  } catch (cause) {
    throw new TransformError('transform failed', { cause });
  }
}
