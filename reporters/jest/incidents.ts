import type { TestResult } from '@jest/reporters';
import { stripColors } from '../../src/base/clean-text.js';
import { read, readString } from '../../src/base/safely.js';
import { describeThrown } from '../../src/failure/describe.js';
import type { TestRef } from '../../src/failure/failure.js';
import { explainingProperties } from '../../src/failure/properties.js';
import { handedFrames, renderStack, type Incident, type Readings } from '../../src/report/index.js';
import { testKey, type ChannelRecord } from './worker/channel-format.js';
import { recordKey, type Records } from './channel.js';
import { readEntry } from './console-entry.js';
import { formattedBlocks, parseFailureMessage, printedLines, splitUnhandled, type IsPrinted } from './failure-text.js';
import { environmentNotes, readingsOf } from './readings.js';

const ASSERTION_COUNT = /^Error: expect\.(?:assertions\(\d+\)|hasAssertions\(\))\n/;

/** Whether a record is of the error that Jest wrote `text` for. */
function fits({ thrown: { stack, message } }: ChannelRecord, text: string): boolean {
  const lastLine = stack?.slice(stack.lastIndexOf('\n') + 1).slice(-200);
  // Jest deletes the end of any line that has the word AssertionError, so such a frame is not in its text.
  const firstFrame = stack && /^ {4}at (?!.*AssertionError).{1,500}$/m.exec(stack.slice(-20_000))?.[0];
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

export const logsIn = (record: ChannelRecord | undefined): string[] | undefined =>
  record?.logs?.concat(record.printedLogs?.flatMap((text) => readEntry(`${text}\n`)?.message ?? []) ?? []);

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

function siblingsOf(test: TestResult['testResults'][number], { testResults }: TestResult) {
  const suite = test.ancestorTitles.join('\0');
  const all = testResults.filter(({ ancestorTitles }) => ancestorTitles.join('\0') === suite);
  return { titles: all.map(({ title }) => title), index: all.indexOf(test) };
}

function testIncidents(
  result: TestResult,
  file: TestRef,
  records: Records,
  isInOrder: boolean,
  isPrinted?: IsPrinted,
): Incident[] {
  const errors = [...errorsOfTests(result)];
  let blocks: string[] | undefined;
  // The blocks are in the order of `errors`. Those for errors outside any test come last.
  const blockAt = (at: number) => {
    blocks ??= formattedBlocks(result.failureMessage ?? '');
    return blocks.length === errors.length || (result.testExecError && blocks.length > errors.length)
      ? blocks[at]
      : undefined;
  };
  const tests = new Map<unknown, TestRef>();
  const incidents = errors.map(({ testResult, titles, index, text, key }, at): Incident => {
    const test = tests.get(testResult) ?? { ...file, titles };
    tests.set(testResult, test);
    const record = recordFor(records, key, index, text);
    const isSequel = ASSERTION_COUNT.test(stripColors(text.slice(0, 200)));
    const kind = isSequel ? 'sequel' : record?.isStray ? 'stray' : undefined;
    return {
      test,
      original: () => text,
      partOf: kind && { test, kind },
      logs: logsIn(record),
      describe() {
        const sent = { text, isPrinted, details: testResult.failureDetails[index], block: () => blockAt(at) };
        return readingsOf(sent, record, {
          siblings: isInOrder ? () => siblingsOf(testResult, result) : undefined,
          declaration: testResult.location ?? undefined,
        });
      },
      rewrite(view) {
        testResult.failureMessages[index] = renderStack(view.written, handedFrames(view));
      },
    };
  });
  // An uncaught exception may come before the error of the test's own, in whose report it prints.
  const rank = new Map([...tests.values()].map((test, at) => [test, 2 * at]));
  const rankOf = ({ test, partOf }: Incident) => (rank.get(test) ?? 0) + (partOf ? 1 : 0);
  return incidents.sort((a, b) => rankOf(a) - rankOf(b));
}

/** Errors outside any test: in `afterAll` or unhandled, or else what stopped the file from loading. */
function fileIncidents(result: TestResult, test: TestRef, records: Records, isPrinted?: IsPrinted): Incident[] {
  const error: unknown = result.testExecError;
  const stack = readString(error, 'stack');
  const original = () => result.failureMessage ?? stack ?? '';
  if (stack && readString(error, 'message') === '' && result.testResults.length > 0) {
    const known = [...records.values()].flatMap(({ test, thrown }) => (test === '' && thrown.stack) || []);
    const texts = splitUnhandled(stack, known);
    return texts.map((text, index) => ({
      test,
      original: () => text,
      describe: () => readingsOf({ text, isPrinted }, recordFor(records, '', index, text)),
    }));
  }
  const describe = (): Readings => {
    const thrown = describeThrown(error);
    // A worker sends only the stack, the message and the code, and calls every error "Error".
    const name = stack?.includes(thrown.message) ? parseFailureMessage(stack).name : '';
    const properties = explainingProperties({ code: read(error, 'code') }, thrown.message);
    const loaded = { ...thrown, name: name || thrown.name, properties };
    return { reported: loaded, circumstances: { atLoad: true, notes: environmentNotes(loaded) } };
  };
  return [{ test, original, describe }];
}

/** Every error in a test file's result. `isInOrder` says that it lists the tests as they were declared. */
export function incidentsOf(result: TestResult, records: Records, isInOrder: boolean): Incident[] {
  const file: TestRef = { file: result.testFilePath, titles: [], project: result.displayName?.name };
  const text = result.failureMessage;
  const isPrinted = text ? printedLines(text) : undefined;
  const incidents = [
    ...testIncidents(result, file, records, isInOrder, isPrinted),
    ...(result.testExecError ? fileIncidents(result, file, records, isPrinted) : []),
  ];
  if (incidents.length > 0 || !text) return incidents;
  // Other runners, such as those that run a linter, may give no more than this text.
  return [{ test: file, original: () => text, describe: () => ({ reported: { name: '', message: text.trim() } }) }];
}
