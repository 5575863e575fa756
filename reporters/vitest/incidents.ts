import type { RunnerTask } from 'vitest';
import type { TestProject } from 'vitest/node';
import type { Circumstances } from '../../src/failure/build.js';
import type { TestRef } from '../../src/failure/failure.js';
import { isObject, read, readString } from '../../src/failure/safely.js';
import { cutMessage, describeThrown, type Thrown } from '../../src/failure/thrown.js';
import type { View } from '../../src/failure/view.js';
import { handedFrames, renderStack } from '../../src/render/stack.js';
import { plural } from '../../src/render/style.js';
import { originalText } from '../../src/report/fallback.js';
import type { Incident } from '../../src/report/report.js';
import type { FailureRecord } from '../../src/track/record.js';
import { attachmentNotes, mappedStack, transformDetails } from './internals.js';
import { TIMEOUT_MESSAGE } from './meta.js';

/** Lays Vitest's message and diff, from its `serialised` copy, over our snapshot of the same error. */
function overlay(thrown: Thrown, serialised: unknown, project: TestProject): Thrown {
  const diff = readString(serialised, 'diff');
  const written = cutMessage(readString(serialised, 'message') ?? '');
  // For a value that is no error, Vitest's message is the bare value, unless a hook has added to it.
  const isAdded =
    written.length > thrown.message.length && written.startsWith(thrown.message.slice('thrown: "'.length, -1));
  const message = thrown.stack !== undefined || isAdded ? written : undefined;
  const cause = read(serialised, 'cause');
  const addedCause = () => (isObject(cause) && thrown.name ? withoutCompared(describeThrown(cause)) : undefined);
  const details = transformDetails(serialised, project);
  return {
    ...thrown,
    message: [message || thrown.message, details].filter(Boolean).join('\n'),
    stack: mappedStack(serialised, thrown, project),
    diff,
    cause: thrown.cause ? overlay(thrown.cause, cause, project) : addedCause(),
  };
}

/** Vitest has already turned `actual` and `expected` into text, and drawn the diff if there is one. */
const withoutCompared = (thrown: Thrown): Thrown => ({
  ...thrown,
  compared: undefined,
  cause: thrown.cause && withoutCompared(thrown.cause),
});

const fromSerialised = (error: unknown, project: TestProject) =>
  overlay(withoutCompared(describeThrown(error)), error, project);

const sameStart = (thrown: Thrown, error: unknown) =>
  thrown.stack === undefined || thrown.name === readString(error, 'name');

/** The record's error with Vitest's additions, and how many of `errors` it stands for: Vitest unpacks an aggregate. */
function fromRecord({ thrown, isUnpacked }: FailureRecord, errors: unknown[], project: TestProject) {
  const [first] = errors;
  const members = thrown.errors ?? [];
  if (!isUnpacked || members.length === 0)
    return sameStart(thrown, first) ? { thrown: overlay(thrown, first, project), count: 1 } : undefined;
  const count = thrown.errorCount ?? members.length;
  if (errors.length < count || !sameStart(members[0] as Thrown, first)) return undefined;
  return { thrown: { ...thrown, errors: members.map((member, at) => overlay(member, errors[at], project)) }, count };
}

function rewrite(error: unknown, view: View): void {
  if (!isObject(error)) return;
  const frames = handedFrames(view);
  const stacks = frames.map(({ name = '', file, line = 0, column = 0 }) => ({ method: name, file, line, column }));
  // Vitest's reporters print the cause from the property, so it is cleaned there.
  const own = { name: readString(error, 'name') ?? '', message: readString(error, 'message') ?? '' };
  Object.assign(error, { stack: renderStack({ ...own, entries: [], hidden: [] }, frames), stacks });
  const { cause } = view.error;
  if (cause) rewrite(read(error, 'cause'), { ...view, failure: { ...view.failure, site: undefined }, error: cause });
}

function titlesOf(task: RunnerTask): string[] {
  if (task === task.file) return [];
  return [...(task.suite ? titlesOf(task.suite) : []), task.name];
}

function testsIn(task: RunnerTask): RunnerTask[] {
  return task.type === 'suite' ? task.tasks.flatMap(testsIn) : [task];
}

function circumstancesOf(task: RunnerTask, thrown: Thrown, record?: FailureRecord): Circumstances {
  const [, subject, limit, hasOperation] = TIMEOUT_MESSAGE.exec(thrown.message) ?? [];
  const tests = task.type === 'suite' ? testsIn(task) : [];
  const noneRan = tests.length > 0 && tests.every(({ result }) => result?.state === 'skip');
  return {
    atLoad: task === task.file && tests.length === 0,
    declaration: task.type === 'test' ? task.location : undefined,
    // Vitest 5 gives the stack of an `expect.poll` or the like, where one is pending.
    stackIsDeclaration: limit !== undefined && !hasOperation,
    timeoutMs: limit === undefined ? undefined : Number(limit),
    inHook: record?.inHook ?? (subject ? subject === 'Hook' : undefined),
    waiting: record?.waiting,
    notes: [...(noneRan ? [`${plural(tests.length, 'test')} did not run.`] : []), ...attachmentNotes(task)],
  };
}

const textOf = (error: unknown) => originalText({ ...describeThrown(error), diff: readString(error, 'diff') });

/** The errors of one test, suite or file. */
export function incidentsOf(task: RunnerTask, records: FailureRecord[], project: TestProject): Incident[] {
  const test: TestRef = {
    file: task.file.filepath,
    titles: titlesOf(task),
    project: task.file.projectName || undefined,
  };
  const errors: unknown[] = task.result?.errors ?? [];
  const incidents: Incident[] = [];
  // An empty AggregateError fails a test and leaves it no error.
  const count = errors.length || (task.type === 'test' ? 1 : 0);
  for (let index = 0; index < count;) {
    const record = records.findLast((candidate) => candidate.index === index);
    const error = errors[index] ?? { message: record?.thrown.message ?? 'The test failed without an error.' };
    const known = record && errors.length > 0 ? fromRecord(record, errors.slice(index), project) : undefined;
    const covered = errors.slice(index, (index += known?.count ?? 1));
    incidents.push({
      test,
      original: () => (covered.length > 0 ? covered : [error]).map(textOf).join('\n\n'),
      describe() {
        const thrown =
          known?.thrown ?? (errors.length === 0 ? record?.thrown : undefined) ?? fromSerialised(error, project);
        return { thrown, circumstances: circumstancesOf(task, thrown, known && record) };
      },
      rewrite: (view) => covered.forEach((each) => rewrite(each, view)),
    });
  }
  return incidents;
}

// What Vitest adds to an unhandled error.
const TAGS = /^(?:VITEST_\w+|type)$/;

/** An exception or rejection that no test caught. */
export function unhandledIncident(error: unknown, project: TestProject): Incident {
  const lastTest = readString(error, 'VITEST_TEST_NAME');
  const kind = readString(error, 'type') ?? 'Unhandled Error';
  return {
    test: { file: readString(error, 'VITEST_TEST_PATH'), titles: [] },
    original: () => textOf(error),
    describe() {
      const own =
        isObject(error) && !Array.isArray(error)
          ? Object.fromEntries(Object.entries(error).filter(([key]) => !TAGS.test(key)))
          : error;
      const when = lastTest === undefined ? '' : ` during or after the test "${lastTest}"`;
      return { thrown: fromSerialised(own, project), circumstances: { notes: [`${kind}${when}; it fails the run.`] } };
    },
    rewrite: (view) => rewrite(error, view),
  };
}
