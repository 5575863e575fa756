import type { TestResult } from '@jest/reporters';
import type { Circumstances } from '../../src/failure/build.js';
import type { TestRef } from '../../src/failure/failure.js';
import { readNotes } from '../../src/failure/notes.js';
import { comparedValues, explainingProperties } from '../../src/failure/properties.js';
import { attempt, isObject, read, readString } from '../../src/failure/safely.js';
import { describeThrown, type Thrown } from '../../src/failure/thrown.js';
import { handedFrames, renderStack } from '../../src/render/stack.js';
import type { Incident } from '../../src/report/report.js';
import { testKey, type ChannelRecord } from './channel-format.js';
import { recordKey, type Records } from './channel.js';
import { causesInBlock, formattedBlocks, parseFailureMessage, splitUnhandled } from './failure-text.js';

type Described = ReturnType<Incident['describe']>;

const TIMEOUT = /^thrown: "(Exceeded timeout of (\d+) (ms|s) for a (test|hook)( while waiting for `done)?[^]*)"$/;
const NEEDS_JSDOM = /^(?:document|window|navigator) is not defined/;

/** What reaches the reporter from a worker too: enumerable properties, as JSON. */
function portable(details: unknown): object {
  const keys = (isObject(details) && attempt(() => Object.keys(details))) || [];
  const copy = (key: string) =>
    key === 'matcherResult' ? true : attempt(() => JSON.parse(JSON.stringify(read(details, key))) as unknown);
  return Object.fromEntries(keys.map((key) => [key, copy(key)]));
}

function fromText(text: string, details: unknown): Thrown {
  const thrown = parseFailureMessage(text);
  const sent = portable(details);
  return {
    ...thrown,
    ...readNotes(sent),
    properties: explainingProperties(sent, thrown.message),
    compared: comparedValues(sent),
  };
}

/** The record knows the error better, but Jest rewrites an assertion error, and an environment may edit any. */
function fromRecord(text: string, { thrown }: ChannelRecord): Thrown {
  const isAsRecorded = thrown.stack === undefined ? !text.includes('thrown: ') : text.includes(thrown.stack);
  if (isAsRecorded && (thrown.cause || !text.includes('\n\n[cause]: '))) return thrown;
  const written = parseFailureMessage(text);
  const compared = thrown.name === 'AssertionError' ? undefined : thrown.compared;
  return { ...thrown, ...written, compared, cause: thrown.cause ?? written.cause, errors: thrown.errors };
}

/** Whether a record is of the error that Jest wrote `text` for. */
function fits({ thrown: { stack, message } }: ChannelRecord, text: string): boolean {
  const lastLine = stack?.slice(stack.lastIndexOf('\n') + 1).slice(-200);
  const firstFrame = stack && /^ {4}at .{1,500}$/m.exec(stack.slice(-20_000))?.[0];
  return text.includes(firstFrame ?? lastLine ?? /^(?:thrown: "?)?[\w ]{0,40}/.exec(message)?.[0] ?? '');
}

/** The record for a test's `index`th error. An environment may have put other errors before it since. */
function recordFor(records: Records, test: string, index: number, text: string): ChannelRecord | undefined {
  for (let at = index; at >= Math.max(index - 5, 0); at--) {
    const record = records.get(recordKey(test, at));
    const isExact = record?.thrown.stack === undefined || text.includes(record.thrown.stack);
    if (record && fits(record, text) && (at === index || isExact)) return record;
  }
  return undefined;
}

function environmentNotes({ name, message }: Thrown): string[] {
  if (name === 'ReferenceError' && NEEDS_JSDOM.test(message)) return ['This test may need testEnvironment: "jsdom".'];
  return message.includes('.unref is not a function') ? ['This test may need testEnvironment: "node".'] : [];
}

function withCircumstances(thrown: Thrown, record: ChannelRecord | undefined, given: Circumstances = {}): Described {
  const circumstances = { ...given, waiting: record?.waiting, inHook: record?.inHook, notes: environmentNotes(thrown) };
  const isWrapped = !thrown.cause || thrown.cause.message.startsWith('thrown: ') || thrown.stack?.includes('_getError');
  const isValue = thrown.message.startsWith('thrown: ') && isWrapped;
  if (!isValue || record?.thrown.stack !== undefined) return { thrown, circumstances };
  // For a value with no stack Jest gives the declaration's: as the stack, or in newer versions as the cause.
  const [, timeoutMessage, amount, unit, subject, done] = TIMEOUT.exec(thrown.message) ?? [];
  return {
    thrown: { name: '', message: timeoutMessage ?? thrown.message, stack: thrown.cause?.stack ?? thrown.stack },
    circumstances: {
      ...circumstances,
      stackIsDeclaration: true,
      inHook: circumstances.inHook ?? (subject ? subject === 'hook' : undefined),
      timeoutMs: amount ? Number(amount) * (unit === 's' ? 1000 : 1) : undefined,
      notes: done ? ['Its `done` callback was never called.'] : [],
    },
  };
}

function* errorsOfTests(result: TestResult) {
  const occurrences = new Map<string, number>();
  for (const testResult of result.testResults) {
    const titles = [...testResult.ancestorTitles, testResult.title];
    const occurrence = occurrences.get(testKey(titles, 0)) ?? 0;
    occurrences.set(testKey(titles, 0), occurrence + 1);
    for (const [index, text] of testResult.failureMessages.entries()) {
      yield { testResult, titles, index, text, key: testKey(titles, occurrence) };
    }
  }
}

/** Whether `records` could be those of the run that gave `result`. */
export function recordsFit(result: TestResult, records: Records): boolean {
  return [...errorsOfTests(result)].every(({ key, index, text }) => recordFor(records, key, index, text));
}

function testIncidents(result: TestResult, file: TestRef, records: Records): Incident[] {
  const errors = [...errorsOfTests(result)];
  const formatted = result.failureMessage ?? '';
  const blocks = formatted.includes('Cause:') ? formattedBlocks(formatted) : [];
  const tests = new Map<unknown, TestRef>();
  return errors.map(({ testResult, titles, index, text, key }, at) => {
    const test = tests.get(testResult) ?? { ...file, titles };
    tests.set(testResult, test);
    return {
      test,
      original: () => text,
      describe() {
        const record = recordFor(records, key, index, text);
        const thrown = record ? fromRecord(text, record) : fromText(text, testResult.failureDetails[index]);
        if (!record && blocks.length === errors.length && !thrown.errors && !thrown.message.includes('Cause:')) {
          thrown.cause ??= causesInBlock(blocks[at] ?? '');
        }
        return withCircumstances(thrown, record, { declaration: testResult.location ?? undefined });
      },
      rewrite(view) {
        testResult.failureMessages[index] = renderStack(view.error, handedFrames(view));
      },
    };
  });
}

/** Errors outside any test: in `afterAll` or unhandled, or else what stopped the file from loading. */
function fileIncidents(result: TestResult, test: TestRef, records: Records): Incident[] {
  const error: unknown = result.testExecError;
  const stack = readString(error, 'stack');
  const original = () => result.failureMessage ?? stack ?? '';
  if (stack && readString(error, 'message') === '' && result.testResults.length > 0) {
    const known = [...records.values()].flatMap(({ test, thrown }) => (test === '' && thrown.stack) || []);
    const texts = splitUnhandled(stack, known);
    return texts.map((text, index) => ({
      test,
      original: () => text,
      describe() {
        const record = recordFor(records, '', index, text);
        return withCircumstances(record ? fromRecord(text, record) : parseFailureMessage(text), record);
      },
    }));
  }
  const describe = (): Described => {
    const thrown = describeThrown(error);
    // A worker sends only the stack, the message and the code, and calls every error "Error".
    const name = stack?.includes(thrown.message) ? parseFailureMessage(stack).name : '';
    const properties = explainingProperties({ code: read(error, 'code') }, thrown.message);
    const loaded = { ...thrown, name: name || thrown.name, properties };
    return { thrown: loaded, circumstances: { atLoad: true, notes: environmentNotes(loaded) } };
  };
  return [{ test, original, describe }];
}

/** Every error in a test file's result. */
export function incidentsOf(result: TestResult, records: Records): Incident[] {
  const file: TestRef = { file: result.testFilePath, titles: [], project: result.displayName?.name };
  const incidents = [
    ...testIncidents(result, file, records),
    ...(result.testExecError ? fileIncidents(result, file, records) : []),
  ];
  const text = result.failureMessage;
  if (incidents.length > 0 || !text) return incidents;
  // Other runners, such as those that run a linter, may give no more than this text.
  return [{ test: file, original: () => text, describe: () => ({ thrown: { name: '', message: text.trim() } }) }];
}
