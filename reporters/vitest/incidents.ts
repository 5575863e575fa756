import type { RunnerTask } from 'vitest';
import type { TestProject } from 'vitest/node';
import { isObject, read, readString } from '../../src/base/safely.js';
import { describeThrown, isErrorLike } from '../../src/failure/describe.js';
import type { TestRef } from '../../src/failure/failure.js';
import type { FailureRecord } from '../../src/failure/record.js';
import type { Thrown } from '../../src/failure/thrown.js';
import {
  circumstancesIn,
  handedFrames,
  originalText,
  plural,
  renderStack,
  type Circumstances,
  type Incident,
  type Readings,
  type View,
} from '../../src/report/index.js';
import { moduleNotes } from './advice.js';
import { attemptNotes, mappedStack, transformDetails } from './error-details.js';
import { TIMEOUT_MESSAGE } from './worker/meta.js';

const ASSERTION_COUNT = /^expected number of assertions to be \d+, but got \d+$/;

/** `thrown` with its stacks as Vitest would print them. `serialised` is Vitest's copy of the same error. */
function mapped(thrown: Thrown, serialised: unknown, project: TestProject): Thrown {
  return {
    ...thrown,
    stack: mappedStack(serialised, thrown, project),
    cause: thrown.cause && mapped(thrown.cause, read(serialised, 'cause'), project),
    errors: thrown.errors?.map((member, at) => mapped(member, read(read(serialised, 'errors'), at), project)),
  };
}

/** Vitest has already turned `actual` and `expected` into text, and drawn the diff if there is one. */
function withAdditions(thrown: Thrown, serialised: unknown, project: TestProject): Thrown {
  return {
    ...thrown,
    message: [thrown.message, transformDetails(serialised, project)].filter(Boolean).join('\n'),
    diff: readString(serialised, 'diff'),
    compared: undefined,
    cause: thrown.cause && withAdditions(thrown.cause, read(serialised, 'cause'), project),
  };
}

const fromSerialised = (error: unknown, project: TestProject) =>
  withAdditions(mapped(describeThrown(error, { isReported: true }), error, project), error, project);

/** Whether `error` may be Vitest's copy of what was recorded. A hook may have put another in its place. */
const isCopyOf = (thrown: Thrown, error: unknown) =>
  thrown.stack === undefined ||
  thrown.name === readString(error, 'name') ||
  readString(error, 'stack') === thrown.stack;

/** How many of `errors` a record stands for: Vitest reports an aggregate's members in its place. */
function countFor({ thrown, isUnpacked }: FailureRecord, errors: unknown[]): number | undefined {
  const [first] = isUnpacked ? (thrown.errors ?? []) : [];
  const count = first ? (thrown.errorCount ?? 0) : 1;
  return errors.length >= count && isCopyOf(first ?? thrown, errors[0]) ? count : undefined;
}

function readingsOf(errors: unknown[], record: FailureRecord | undefined, project: TestProject): Readings {
  const [error] = errors;
  const isAggregate = !!record?.isUnpacked && !!record.thrown.errors;
  const recorded = record && mapped(record.thrown, isAggregate ? { errors } : error, project);
  // Vitest has no words of its own for an aggregate that it unpacked, or for an object without a message.
  const wordless: Thrown = { name: '', message: '' };
  if (isAggregate) {
    const members = errors.map((member) => (isErrorLike(member) ? fromSerialised(member, project) : wordless));
    return { reported: { ...wordless, errors: members }, recorded };
  }
  if (recorded && !isErrorLike(error)) return { reported: wordless, recorded };
  return { reported: fromSerialised(error ?? { message: 'The test failed without an error.' }, project), recorded };
}

const withoutStacks = (thrown: Thrown): Thrown => ({
  ...thrown,
  stack: undefined,
  cause: thrown.cause && withoutStacks(thrown.cause),
  errors: thrown.errors?.map(withoutStacks),
});

/** Puts the words that a `transform` left in place of the error's own. Vitest's reporters print each of these fields. */
function redact(error: object, { name, message, diff, cause }: View['error']): void {
  Object.assign(error, { name: name || 'Error', message, diff });
  for (const key of ['actual', 'expected', 'stackStr', ...(cause ? [] : ['cause'])]) Reflect.deleteProperty(error, key);
}

function rewrite(error: unknown, view: View, words = view.written): void {
  if (!isObject(error)) return;
  if (view.isRedacted) redact(error, words);
  const frames = handedFrames(view);
  const stacks = frames.map(({ name = '', file, line = 0, column = 0 }) => ({ method: name, file, line, column }));
  // Vitest's reporters print the cause from the property, so it is cleaned there.
  const own = { name: readString(error, 'name') ?? '', message: readString(error, 'message') ?? '' };
  Object.assign(error, { stack: renderStack({ ...own, entries: [], hidden: [] }, frames), stacks });
  const { cause } = words;
  if (cause) rewrite(read(error, 'cause'), { ...view, failure: { ...view.failure, site: undefined }, error: cause });
}

export function titlesOf(task: RunnerTask): string[] {
  if (task === task.file) return [];
  return [...(task.suite ? titlesOf(task.suite) : []), task.name];
}

export function testsIn(task: RunnerTask): RunnerTask[] {
  return task.type === 'suite' ? task.tasks.flatMap(testsIn) : [task];
}

function circumstancesOf(task: RunnerTask, thrown: Thrown, record?: FailureRecord): Circumstances {
  const [, subject, limit, hasOperation] = TIMEOUT_MESSAGE.exec(thrown.message) ?? [];
  const tests = task.type === 'suite' ? testsIn(task) : [];
  const noneRan = tests.length > 0 && tests.every(({ result }) => result?.state === 'skip');
  return {
    ...circumstancesIn(record),
    atLoad: task === task.file && tests.length === 0,
    declaration: task.type === 'test' ? task.location : undefined,
    // Vitest 5 gives the stack of an `expect.poll` or the like, where one is pending.
    stackIsDeclaration: limit !== undefined && !hasOperation,
    aboutCall: ASSERTION_COUNT.test(thrown.message) ? 'assertions' : undefined,
    timeoutMs: limit === undefined ? undefined : Number(limit),
    inHook: record?.inHook ?? (subject ? subject === 'Hook' : undefined),
    siblings() {
      const all = (task.suite ?? task.file).tasks.filter(({ type }) => type === 'test');
      return { titles: all.map(({ name }) => name), index: all.findIndex((each) => each === task) };
    },
    notes: [...(noneRan ? [`${plural(tests.length, 'test')} did not run.`] : []), ...moduleNotes(thrown)],
  };
}

const isAlike = (a: unknown, b: unknown) => ['message', 'stack', 'diff'].every((key) => read(a, key) === read(b, key));

const textOf = (error: unknown) => originalText({ ...describeThrown(error), diff: readString(error, 'diff') });

/** The errors of one test, suite or file, or the given copies of them. Each gets `notes`. */
export function incidentsOf(
  task: RunnerTask,
  records: FailureRecord[],
  project: TestProject,
  notes: string[],
  errors: unknown[] = task.result?.errors ?? [],
): Incident[] {
  const test: TestRef = {
    file: task.file.filepath,
    titles: titlesOf(task),
    project: task.file.projectName || undefined,
  };
  const incidents: Incident[] = [];
  // An empty AggregateError fails a test and leaves it no error.
  const count = errors.length || (task.type === 'test' ? 1 : 0);
  for (let index = 0; index < count;) {
    const found = records.findLast((candidate) => candidate.index === index);
    const length = found && (errors.length === 0 ? 1 : countFor(found, errors.slice(index)));
    const record = length ? found : undefined;
    const covered = errors.slice(index, (index += length || 1));
    // Only the last attempt at a test has its values read. An earlier one that failed alike prints as one with it.
    const last = task.result?.retryCount
      ? records.findLast((each) => isAlike(errors[each.index], covered[0]))
      : undefined;
    const values = (last ?? record)?.values;
    incidents.push({
      test,
      isRetried: !!(task.result?.retryCount || task.result?.repeatCount),
      original: () => covered.map(textOf).join('\n\n') || 'The test failed without an error.',
      describe() {
        const readings = readingsOf(covered, record, project);
        if (record?.isRewritten) readings.reported = withoutStacks(readings.reported);
        const circumstances = { ...circumstancesOf(task, readings.reported, record), values };
        circumstances.notes?.push(...notes, ...attemptNotes(task, covered[0]));
        return { ...readings, circumstances };
      },
      rewrite(view) {
        covered.forEach((each, at) => rewrite(each, view, record?.isUnpacked ? view.written.errors?.[at] : undefined));
        if (record) record.isRewritten = true;
      },
    });
  }
  return incidents;
}

// What Vitest adds to an unhandled error.
const TAGS = /^(?:VITEST_\w+|type)$/;

function withoutTags(error: unknown): unknown {
  if (!isObject(error) || Array.isArray(error)) return error;
  // An error of Vitest's main process is no copy, so its message, stack and cause are not enumerable.
  const keys = ['name', ...Object.getOwnPropertyNames(error)].filter((key) => !TAGS.test(key));
  return Object.fromEntries(keys.flatMap((key) => (read(error, key) === undefined ? [] : [[key, read(error, key)]])));
}

/** An exception or rejection that no test caught, or a fault of a worker. It may have come during one of the `failed` tests. */
export function unhandledIncident(error: unknown, project: TestProject, failed: TestRef[]): Incident {
  const [file, lastTest] = [readString(error, 'VITEST_TEST_PATH'), readString(error, 'VITEST_TEST_NAME')];
  const during = failed.find((test) => test.file === file && test.titles.at(-1) === lastTest);
  const failsRun = !project.config.dangerouslyIgnoreUnhandledErrors;
  const kind = readString(error, 'type') ?? 'Unhandled Error';
  return {
    test: { file, titles: [] },
    partOf: during && { test: during, kind: 'stray' },
    isWarning: !failsRun,
    original: () => textOf(error),
    describe() {
      const reported = fromSerialised(withoutTags(error), project);
      const matcher = readString(read(error, '__vitest_error_context__'), 'assertionName');
      const unhandled = { kind, lastTest, failsRun };
      return { reported, circumstances: { unhandled, matcher, notes: moduleNotes(reported) } };
    },
    rewrite: (view) => rewrite(error, view),
  };
}
