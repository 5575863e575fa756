// Runs in the test process too, where the setup files load it at the first failure: it parses nothing.
import { LIMITS } from '../limits.js';
import { formatValue, SHORT } from './format-value.js';
import { readNotes, type Notes } from './notes.js';
import { comparedValues, explainingProperties } from './properties.js';
import { attempt, isObject, read, readString, tagOf } from './safely.js';

/** A thrown value as plain data, which any runner can send from its workers. */
export interface Thrown extends Notes {
  /** Empty for a value that is no error, or where the runner's message stands alone. */
  name: string;
  message: string;
  /** The whole `stack`, header included. */
  stack?: string;
  diff?: string;
  compared?: { actual: string; expected: string };
  properties?: Record<string, string>;
  cause?: Thrown;
  /** An AggregateError's members, or the two errors of a SuppressedError. */
  errors?: Thrown[];
  /** How many members there were, before any cut. */
  errorCount?: number;
}

const note = (message: string): Thrown => ({ name: '', message });

export function cutMessage(text: string): string {
  const over = text.length - LIMITS.messageChars;
  return over > 0 ? `${text.slice(0, LIMITS.messageChars)}\n… ${over} more characters` : text;
}

/** Cuts the message within the stack as `cutMessage` does, and the middle of any stack that is still too long. */
function cutStack(stack: string, message: string): string {
  const cut = message.length > LIMITS.messageChars ? stack.replace(message, () => cutMessage(message)) : stack;
  const kept = LIMITS.messageChars * 2;
  if (cut.length <= kept * 2) return cut;
  return `${cut.slice(0, kept)}\n… ${cut.length - kept * 2} more characters\n${cut.slice(-kept)}`;
}

export function isErrorLike(value: unknown): value is object {
  if (!isObject(value)) return false;
  if (tagOf(value) === 'Error' || readString(value, 'stack') !== undefined) return true;
  return readString(value, 'message') !== undefined;
}

function membersOf(error: object): unknown[] | undefined {
  if (readString(error, 'name') === 'SuppressedError') return [read(error, 'error'), read(error, 'suppressed')];
  const errors = read(error, 'errors');
  if (!Array.isArray(errors) || errors.length === 0) return undefined;
  return errors as unknown[];
}

/** Takes a snapshot of any thrown value. It changes nothing and never throws. */
export function describeThrown(thrown: unknown): Thrown {
  const ancestors = new Set<unknown>();
  let room: number = LIMITS.errorsPerFailure;

  function describeMembers(members: unknown[]): Thrown[] {
    const described: Thrown[] = [];
    for (const member of members.slice(0, LIMITS.aggregateWidth)) {
      if (room > 0) described.push(describeNested(member));
    }
    const over = members.length - described.length;
    return over > 0 ? [...described, note(`… ${over} more errors`)] : described;
  }

  function describeNested(value: unknown): Thrown {
    if (ancestors.has(value)) return note('[Circular]');
    if (ancestors.size > LIMITS.causeDepth || room-- <= 0) return note('… further causes are left out');
    return isErrorLike(value) ? describeError(value) : note(describeValue(value));
  }

  function describeError(error: object): Thrown {
    const written = read(error, 'message');
    const message = typeof written === 'string' ? written : written === undefined ? '' : formatValue(written);
    const stack = readString(error, 'stack');
    const cause = read(error, 'cause');
    ancestors.add(error);
    const described: Thrown = {
      name: readString(error, 'name')?.slice(0, LIMITS.lineChars) ?? (stack === undefined ? '' : 'Error'),
      message: cutMessage(message),
      stack: stack === undefined ? undefined : cutStack(stack, message),
      compared: attempt(() => comparedValues(error)),
      properties: attempt(() => explainingProperties(error, message)),
      ...attempt(() => readNotes(error)),
      cause: cause === undefined || cause === null ? undefined : describeNested(cause),
      ...attempt(() => {
        const members = membersOf(error);
        return members && { errors: describeMembers(members), errorCount: members.length };
      }),
    };
    ancestors.delete(error);
    return described;
  }

  return isErrorLike(thrown) ? describeError(thrown) : note(`thrown: ${describeValue(thrown, true)}`);
}

function describeValue(value: unknown, quoted = false): string {
  if (typeof value !== 'string')
    return formatValue(value, { ...SHORT, chars: LIMITS.lineChars, items: 50, total: 200 });
  return quoted ? `"${cutMessage(value)}"` : cutMessage(value);
}
