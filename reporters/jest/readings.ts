// One error of a Jest result as the core takes it: what Jest reports, what the setup file recorded, and the rest.
import type { Circumstances } from '../../src/failure/build.js';
import { withoutName } from '../../src/failure/from-text.js';
import { readNotes } from '../../src/failure/notes.js';
import { comparedValues, explainingProperties } from '../../src/failure/properties.js';
import { attempt, isObject, read, readString } from '../../src/failure/safely.js';
import type { Thrown } from '../../src/failure/thrown.js';
import type { Readings } from '../../src/report/report.js';
import type { ChannelRecord } from './channel-format.js';
import { causesInBlock, parseFailureMessage } from './failure-text.js';

const TIMEOUT = /^thrown: "(Exceeded timeout of (\d+) (ms|s) for a (test|hook)( while waiting for `done)?[^]*)"$/;
const NEEDS_JSDOM = /^(?:document|window|navigator) is not defined/;

/** What a result has of one error. */
export interface Sent {
  /** Its entry of `failureMessages`. */
  text: string;
  /** Its entry of `failureDetails`. */
  details?: unknown;
  /** What Jest's own reporter prints for it. */
  block?: () => string | undefined;
}

/** What reaches the reporter from a worker too: enumerable properties, as JSON. */
function portable(details: unknown): object {
  const keys = (isObject(details) && attempt(() => Object.keys(details))) || [];
  const copy = (key: string) =>
    key === 'matcherResult' ? true : attempt(() => JSON.parse(JSON.stringify(read(details, key))) as unknown);
  return Object.fromEntries(keys.map((key) => [key, copy(key)]));
}

/** Where a stack lacks its error's message, Jest 30 puts that before it with nothing between. This is its length. */
function lengthOfPrefix({ text, block }: Sent, recorded: Thrown | undefined): number {
  if (recorded) {
    const { message, stack } = recorded;
    return stack && !stack.includes(message) && !text.startsWith(stack) && text.startsWith(message)
      ? message.length
      : 0;
  }
  // The block starts with the stack's own first line, less a plain "Error: ".
  const first = /\S.*/.exec(block?.() ?? '')?.[0];
  const named = withoutName(text);
  if (!first || (named !== text && named.trimStart().startsWith(first))) return 0;
  const at = text.includes(`Error: ${first}`) ? text.indexOf(`Error: ${first}`) : text.indexOf(first);
  return Math.max(at, 0);
}

/** With no record: what the result tells of the error besides its text. */
function fromDetails(reported: Thrown, prefix: string, details: unknown): Thrown {
  const sent = portable(details);
  const name = readString(sent, 'name') ?? (prefix ? '' : reported.name);
  const isNamed = name && !reported.name && reported.message.startsWith(`${name}: `);
  const message = prefix || reported.message.slice(isNamed ? name.length + 2 : 0);
  const properties = explainingProperties(sent, message);
  return { name, message, stack: reported.stack, ...readNotes(sent), properties, compared: comparedValues(sent) };
}

export function environmentNotes({ name, message }: Thrown): string[] {
  if (name === 'ReferenceError' && NEEDS_JSDOM.test(message)) return ['This test may need testEnvironment: "jsdom".'];
  return message.includes('.unref is not a function') ? ['This test may need testEnvironment: "node".'] : [];
}

/** For a value with no stack Jest gives the declaration's: as the stack, or in newer versions as the cause. */
function ofValue({ message, cause, stack }: Thrown, circumstances: Circumstances): Readings {
  const [, timeoutMessage, amount, unit, subject, done] = TIMEOUT.exec(message) ?? [];
  return {
    reported: { name: '', message: timeoutMessage ?? message, stack: cause?.stack ?? stack },
    circumstances: {
      ...circumstances,
      stackIsDeclaration: true,
      inHook: circumstances.inHook ?? (subject ? subject === 'hook' : undefined),
      timeoutMs: amount ? Number(amount) * (unit === 's' ? 1000 : 1) : undefined,
      notes: done ? ['Its `done` callback was never called.'] : [],
    },
  };
}

export function readingsOf(sent: Sent, record: ChannelRecord | undefined, given: Circumstances = {}): Readings {
  const start = lengthOfPrefix(sent, record?.thrown);
  const reported = parseFailureMessage(sent.text.slice(start));
  const { waiting, inHook, isStray, declaredAt } = record ?? {};
  const circumstances = { ...given, waiting, inHook, isStray, declaredAt, notes: environmentNotes(reported) };
  const { message, cause, stack } = reported;
  const isWrapped = !cause || cause.message.startsWith('thrown: ') || stack?.includes('_getError');
  if (message.startsWith('thrown: ') && isWrapped && record?.thrown.stack === undefined) {
    return ofValue(reported, circumstances);
  }
  if (!record && !reported.errors && !message.includes('Cause:'))
    reported.cause ??= causesInBlock(sent.block?.() ?? '');
  const recorded = record?.thrown ?? fromDetails(reported, sent.text.slice(0, start), sent.details);
  // Jest writes the comparison of an error with this name itself.
  const compared = recorded.name === 'AssertionError' ? undefined : recorded.compared;
  return { reported, recorded: { ...recorded, compared }, circumstances };
}
