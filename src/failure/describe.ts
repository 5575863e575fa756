import { LIMITS } from '../base/limits.js';
import { followCauses } from './causes.js';
import { Secrets } from '../show/secrets.js';
import { show, WHOLE } from '../show/show.js';
import type { Explanation } from './differences.js';
import { readNotes } from './notes.js';
import { cutMessage, plainText, skippedCauses, skippedErrors, type Thrown } from './thrown.js';
import { comparedValues, explainingProperties, unlistedKeys, unnamedOperands } from './properties.js';
import { attempt, isObject, read, readString, tagOf } from '../base/safely.js';

/** How the test process reads an error's text. */
export interface Reading {
  /** Gives the stack to keep in place of the error's own. */
  stackOf?: (error: object, stack: string) => string;
  /** The runner draws the diff of a thrown error that asks for one with `showDiff`. */
  drawsDiffs?: boolean;
  /** Lists `actual` and `expected` where node:assert's message does not say which is which. */
  namesOperands?: boolean;
  /** Is handed, for each error, the function that fills in its stack, and its name and message as they are by then. */
  later?: (read: () => void) => void;
  /** Tells what differs, for an error of a failed comparison. */
  explain?: (error: object, secrets: Secrets) => Explanation | undefined;
  /** Gives the cause of an error that has none of its own. */
  causeOf?: (error: object) => unknown;
  /** What the test process knows to be secret. */
  secrets?: Secrets;
  /** This is a runner's own copy, whose causes and members it would print as they are. */
  isReported?: boolean;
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
  return typeof written === 'string' ? written : written === undefined ? '' : show(written);
}

function membersOf(error: object): unknown[] | undefined {
  if (readString(error, 'name') === 'SuppressedError') return [read(error, 'error'), read(error, 'suppressed')];
  const errors = read(error, 'errors');
  if (!Array.isArray(errors) || errors.length === 0) return undefined;
  return errors as unknown[];
}

/** The error that node:assert caught and did not want, or that was not the one it wanted. */
function caughtByAssert(error: object): unknown {
  const isAboutOne = /^(?:doesNot(?:Throw|Reject)|throws|rejects)$/.test(readString(error, 'operator') ?? '');
  const caught = isAboutOne && read(error, 'code') === 'ERR_ASSERTION' ? read(error, 'actual') : undefined;
  return tagOf(caught) === 'Error' ? caught : undefined;
}

type Words = Pick<Thrown, 'name' | 'message' | 'stack'>;

function masked({ name, message, stack }: Words, secrets: Secrets): Words {
  const safe = secrets.mask(message);
  const others = stack
    ?.split(message || '\0')
    .map((part) => part.replace(/^(?! {4}at ).+/gm, (line) => secrets.mask(line)));
  return { name, message: safe, stack: others?.join(safe) };
}

/**
 * Takes a snapshot of any thrown value. It changes nothing and never throws. Every runner prints the error's own message,
 * so that stays as it is. Secrets are withheld from all the rest.
 */
export function describeThrown(thrown: unknown, reading: Reading = {}): Thrown {
  const { stackOf, drawsDiffs, namesOperands, later, explain, causeOf, secrets = new Secrets(), isReported } = reading;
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

  function describeLink(value: unknown): Thrown {
    if (isErrorLike(value)) return describeError(value);
    if (typeof value !== 'string') return plainText(show(value, WHOLE, { secrets, isOfError: true }));
    return plainText(isReported ? cutMessage(value) : secrets.mask(cutMessage(value)));
  }

  function textOf(error: object): Words {
    const [message, own] = [messageOf(error), readString(error, 'stack')];
    const stack = own && stackOf ? stackOf(error, own) : own;
    const words = {
      name: readString(error, 'name')?.slice(0, LIMITS.lineChars) ?? (stack === undefined ? '' : 'Error'),
      message: cutMessage(message),
      stack: stack === undefined ? undefined : cutStack(stack, message),
    };
    return error === thrown || isReported ? words : masked(words, secrets);
  }

  function describeError(error: object): Thrown {
    const message = messageOf(error);
    const caught = caughtByAssert(error);
    const cause = read(error, 'cause') ?? caught ?? attempt(() => causeOf?.(error));
    const isDrawn = drawsDiffs && error === thrown && read(error, 'showDiff') === true;
    ancestors.add(error);
    const described: Thrown = later ? plainText('') : textOf(error);
    described.compared = isDrawn || caught ? undefined : attempt(() => comparedValues(error, secrets));
    described.explanation = attempt(() => explain?.(error, secrets));
    const operands = namesOperands && !described.explanation && attempt(() => unnamedOperands(error, message, secrets));
    const properties = attempt(() => explainingProperties(error, message, secrets));
    described.properties = operands ? { ...operands, ...properties } : properties;
    described.unlisted = attempt(() => unlistedKeys(error));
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

  if (isErrorLike(thrown)) return describeError(thrown);
  return plainText(
    `thrown: ${typeof thrown === 'string' ? `"${cutMessage(thrown)}"` : show(thrown, WHOLE, { secrets })}`,
  );
}
