// One error of a Jest result as the core takes it: what Jest reports, what the setup file recorded, and the rest.
import { attempt, isObject, read, readString } from '../../src/base/safely.js';
import { readNotes } from '../../src/failure/notes.js';
import { comparedValues, explainingProperties } from '../../src/failure/properties.js';
import type { Thrown } from '../../src/failure/thrown.js';
import { circumstancesIn, type Circumstances, type Readings } from '../../src/report/index.js';
import type { ChannelRecord } from './worker/channel-format.js';
import { explanationUnder } from './assert-text.js';
import { causesInBlock, parseFailureMessage, type IsPrinted, type Parsed } from './failure-text.js';

const TIMEOUT = /^thrown: "(Exceeded timeout of (\d+) (ms|s) for a (test|hook)( while waiting for `done)?[^]*)"$/;
const NEEDS_JSDOM = /^(?:document|window|navigator) is not defined/;

/** What a result has of one error. */
export interface Sent {
  /** Its entry of `failureMessages`. */
  text: string;
  /** Its entry of `failureDetails`. */
  details?: unknown;
  isPrinted?: IsPrinted;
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

const ownAccount = ({ name, message, ownMessage, stack, cause, errors }: Parsed): Thrown => ({
  name: ownMessage ? '' : name,
  message: ownMessage ?? message,
  stack,
  cause: cause && ownAccount(cause),
  errors: errors?.map(ownAccount),
});

/** With no record: what the result tells of the error besides its stack. */
function fromDetails(reported: Parsed, details: unknown): Thrown {
  const [own, sent] = [ownAccount(reported), portable(details)];
  const name = readString(sent, 'name') ?? own.name;
  const isNamed = name && !own.name && !reported.ownMessage && own.message.startsWith(`${name}: `);
  const message = own.message.slice(isNamed ? name.length + 2 : 0);
  const properties = explainingProperties(sent, message);
  return { ...own, name, message, ...readNotes(sent), properties, compared: comparedValues(sent) };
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
      takesDone: !!done,
      notes: [],
    },
  };
}

export function readingsOf(sent: Sent, record: ChannelRecord | undefined, given: Circumstances = {}): Readings {
  const reported = parseFailureMessage(sent.text, sent.isPrinted);
  const circumstances = { ...given, ...circumstancesIn(record), notes: environmentNotes(reported) };
  const { message, cause, stack } = reported;
  const isWrapped = !cause || cause.message.startsWith('thrown: ') || stack?.includes('_getError');
  if (message.startsWith('thrown: ') && isWrapped && record?.thrown.stack === undefined) {
    return ofValue(reported, circumstances);
  }
  if (!record && !reported.errors && !message.includes('Cause:'))
    reported.cause ??= causesInBlock(sent.block?.() ?? '');
  const recorded = record?.thrown ?? fromDetails(reported, sent.details);
  // Jest writes the comparison of an error with this name itself.
  const compared = recorded.name === 'AssertionError' ? undefined : recorded.compared;
  const explanation = explanationUnder(message, recorded.explanation);
  return { reported, recorded: { ...recorded, compared, explanation }, circumstances };
}
