// Built as a file of its own, which the test process loads at its first failure.
import { LIMITS } from '../base/limits.js';
import { followCauses } from './causes.js';
import { formatValue, WHOLE } from '../base/format-value.js';
import { readNotes } from '../failure/notes.js';
import { cutMessage, plainText, skippedCauses, skippedErrors, type Thrown } from '../failure/thrown.js';
import { comparedValues, explainingProperties } from './properties.js';
import { attempt, isObject, read, readString, tagOf } from '../base/safely.js';

/** How the test process reads an error's text. */
export interface Reading {
  /** Gives the stack to keep in place of the error's own. */
  stackOf?: (error: object, stack: string) => string;
  /** The runner draws the diff of a thrown error that asks for one with `showDiff`. */
  drawsDiffs?: boolean;
  /** Is handed, for each error, the function that fills in its stack, and its name and message as they are by then. */
  later?: (read: () => void) => void;
}

/** Cuts the message within the stack as `cutMessage` does, and the middle of any stack that is still too long. */
function cutStack(stack: string, message: string): string {
  const cut = message.length > LIMITS.messageChars ? stack.replace(message, () => cutMessage(message)) : stack;
  return cutMessage(cut, LIMITS.messageChars * 4);
}

export function isErrorLike(value: unknown): value is object {
  if (!isObject(value)) return false;
  return tagOf(value) === 'Error' || (readString(value, 'message') ?? readString(value, 'stack')) !== undefined;
}

function messageOf(error: object): string {
  const written = read(error, 'message');
  return typeof written === 'string' ? written : written === undefined ? '' : formatValue(written);
}

function membersOf(error: object): unknown[] | undefined {
  if (readString(error, 'name') === 'SuppressedError') return [read(error, 'error'), read(error, 'suppressed')];
  const errors = read(error, 'errors');
  if (!Array.isArray(errors) || errors.length === 0) return undefined;
  return errors as unknown[];
}

/** Takes a snapshot of any thrown value. It changes nothing and never throws. */
export function describeThrown(thrown: unknown, { stackOf, drawsDiffs, later }: Reading = {}): Thrown {
  const ancestors = new Set<unknown>();
  let room: number = LIMITS.errorsPerFailure;

  function describeMembers(members: unknown[]): Thrown[] {
    const described: Thrown[] = [];
    for (const member of members.slice(0, LIMITS.aggregateWidth)) {
      if (room > 0) described.push(describeNested(member));
    }
    const over = members.length - described.length;
    return over > 0 ? [...described, skippedErrors(over)] : described;
  }

  function describeNested(value: unknown): Thrown {
    if (ancestors.has(value)) return plainText('[Circular]');
    if (ancestors.size > LIMITS.causeDepth + 1 || room-- <= 0) return plainText('… further causes are left out');
    if (ancestors.size <= LIMITS.causeDepth) return describeLink(value);
    const end = followCauses(value, ancestors);
    return end ? skippedCauses(end.depth, describeLink(end.root)) : plainText('… further causes are left out');
  }

  const describeLink = (value: unknown) =>
    isErrorLike(value) ? describeError(value) : plainText(describeValue(value));

  function textOf(error: object): Pick<Thrown, 'name' | 'message' | 'stack'> {
    const [message, own] = [messageOf(error), readString(error, 'stack')];
    const stack = own && stackOf ? stackOf(error, own) : own;
    return {
      name: readString(error, 'name')?.slice(0, LIMITS.lineChars) ?? (stack === undefined ? '' : 'Error'),
      message: cutMessage(message),
      stack: stack === undefined ? undefined : cutStack(stack, message),
    };
  }

  function describeError(error: object): Thrown {
    const message = messageOf(error);
    const cause = read(error, 'cause');
    const isDrawn = drawsDiffs && error === thrown && read(error, 'showDiff') === true;
    ancestors.add(error);
    // The fields are assigned one by one, since spreading is slow in a process that has just started.
    const described: Thrown = later ? plainText('') : textOf(error);
    described.compared = isDrawn ? undefined : attempt(() => comparedValues(error));
    described.properties = attempt(() => explainingProperties(error, message));
    Object.assign(described, readNotes(error));
    described.cause = cause === undefined || cause === null ? undefined : describeNested(cause);
    attempt(() => {
      const members = membersOf(error);
      if (!members) return;
      described.errors = describeMembers(members);
      described.errorCount = members.length;
    });
    ancestors.delete(error);
    later?.(() => Object.assign(described, textOf(error)));
    return described;
  }

  return isErrorLike(thrown) ? describeError(thrown) : plainText(`thrown: ${describeValue(thrown, true)}`);
}

function describeValue(value: unknown, quoted = false): string {
  if (typeof value !== 'string') return formatValue(value, WHOLE);
  return quoted ? `"${cutMessage(value)}"` : cutMessage(value);
}
