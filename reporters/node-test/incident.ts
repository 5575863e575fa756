import type { TestEvent } from 'node:test/reporters';
import { read, readString } from '../../src/base/safely.js';
import { describeThrown } from '../../src/failure/describe.js';
import type { HeardLogs } from '../../src/failure/heard-logs.js';
import type { Thrown } from '../../src/failure/thrown.js';
import {
  readFromStacks,
  circumstancesIn,
  originalText,
  plural,
  type Incident,
  type Readings,
} from '../../src/report/index.js';
import { normalizePath } from '../../src/stack/paths.js';
import type { OutsideTests } from './outside-tests.js';
import { ownerKey, recordsOn, TIMEOUT } from './worker/record.js';

type Failed = Extract<TestEvent, { type: 'test:fail' }>['data'];

/** A test or a suite. Which it is, is told only as it ends. */
export interface Declared {
  name: string;
  file?: string;
  isSuite?: boolean;
  /** Those within it that were cancelled. If it has an error of its own, that is why. */
  cancelled: Incident[];
}

/** Beneath this frame is the runner, and perhaps the test that started this one as its subtest. */
const RUNNERS_CALL = /\n {4}at Test(?:Hook)?\.runInAsyncScope .*(?:\n {4}at .*)*/;

const withoutParent = (thrown: Thrown): Thrown => ({
  ...thrown,
  stack: thrown.stack?.replace(RUNNERS_CALL, (rest) => rest.replace(/\n(?!.*node:).*/g, '')),
});

function notesOf({ todo, details }: Failed, cancelled: Incident[]): string[] {
  const hook = /^failed running (\w+) hook$/.exec(readString(details.error, 'message') ?? '')?.[1];
  return [
    ...(hook ? [`In the ${hook} hook.`] : []),
    ...(cancelled.length > 0 ? [`${plural(cancelled.length, 'test')} within it did not finish.`] : []),
    ...(todo === undefined ? [] : ['It is marked todo, so it does not fail the run.']),
  ];
}

/** A suite has no body that waits, so where it times out, the line is that of its one running test. */
function waitingWithin({ cancelled }: Declared) {
  const [running, other] = cancelled.map((each) => each.describe().circumstances).filter((each) => !each?.neverStarted);
  return running?.waiting && !other && { waiting: { ...running.waiting, returned: undefined } };
}

/** `path` has the suites and tests around the one that failed, and then that one. */
export function incidentOf(data: Failed, path: Declared[], outside: OutsideTests, logs: HeardLogs): Incident {
  const { name, line, column, details } = data;
  const [kind, own] = [readString(details.error, 'failureType'), path.at(-1)];
  const record = recordsOn(details.error).find(({ owner }) => !own || owner === ownerKey(name, line));
  const file = record?.file ?? path[0]?.file ?? data.file ?? '';
  // node:test names a file's own failure after the file.
  const isOfFile =
    path.length <= 1 && `/${normalizePath(file)}`.endsWith(`/${normalizePath(name).replace(/^\.\//, '')}`);
  const cause = read(details.error, 'code') === 'ERR_TEST_FAILURE' ? read(details.error, 'cause') : details.error;
  // Its own reasons are strings, as is what `throw 'text'` gives.
  const reason =
    typeof cause === 'string' && (kind !== 'testCodeFailure' || /^plan expected /.test(cause)) ? cause : '';
  const [, limit] = TIMEOUT.exec(reason) ?? [];

  const ofProcess = read(details.error, 'exitCode') === undefined ? undefined : outside.reasonFor(file, details.error);
  function thrown(): Thrown {
    if (ofProcess) return ofProcess;
    return reason
      ? { name: '', message: reason }
      : withoutParent(record?.thrown ?? describeThrown(cause, { namesOperands: true }));
  }
  const readingsOf = (recorded: Thrown): Readings => ({
    reported: readFromStacks(recorded),
    recorded,
    circumstances: {
      ...circumstancesIn(record),
      ...(own?.isSuite && kind === 'testTimeoutFailure' && waitingWithin(own)),
      inHook: kind === 'hookFailed',
      unmappedDeclaration: data.file === file && line && column ? { line, column } : undefined,
      atLoad: (isOfFile || own?.isSuite) && kind === 'testCodeFailure',
      stackIsDeclaration: !!reason,
      isCancelled: kind === 'cancelledByParent',
      neverStarted: record?.neverStarted,
      timeoutMs: limit === undefined ? undefined : Number(limit),
      notes: notesOf(data, own?.cancelled ?? []),
    },
  });
  const test = { file: file || undefined, titles: isOfFile ? [] : path.map((each) => each.name) };
  return {
    test,
    describe: () => readingsOf(thrown()),
    original: () => originalText(thrown()),
    logs: logs.ofFailed(record?.logKey),
    isWarning: data.todo !== undefined,
  };
}
