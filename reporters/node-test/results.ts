// node:test's events as incidents.
import type { TestEvent } from 'node:test/reporters';
import { START_FOLDER } from '../../src/base/installed.js';
import { read, readString } from '../../src/base/safely.js';
import { describeThrown } from '../../src/failure/describe.js';
import type { TestRef } from '../../src/failure/failure.js';
import type { Thrown } from '../../src/failure/thrown.js';
import {
  circumstancesIn,
  originalText,
  plural,
  thrownFromText,
  type Incident,
  type Readings,
} from '../../src/report/index.js';
import { normalizePath, resolvePath } from '../../src/stack/paths.js';
import { ownerKey, recordsOn, TIMEOUT } from './worker/record.js';

type Ended = Extract<TestEvent, { type: 'test:fail' }>['data'];

/** A test or a suite. Which it is, is told only as it ends. */
interface Declared {
  name: string;
  file?: string;
  isSuite?: boolean;
  /** Those within it that were cancelled. If it has an error of its own, that is why. */
  cancelled: Incident[];
}

const LONGEST_STDERR = 100_000;
/** What Node prints of an error that ends a process. */
const FATAL = /^(?:\w+ )?[\w$]*(?:Error|Exception)\b.*\n(?:(?! {4}at ).*\n){0,200}?(?: {4}at .*\n)+/gm;
/** Beneath this frame is the runner, and perhaps the test that started this one as its subtest. */
const RUNNERS_CALL = /\n {4}at Test(?:Hook)?\.runInAsyncScope [^]*/;

const ownPart = (thrown: Thrown): Thrown => ({
  ...thrown,
  stack: thrown.stack?.replace(RUNNERS_CALL, (rest) => rest.replace(/\n(?!.*node:).*/g, '')),
});

export class Results {
  readonly failures: Incident[] = [];
  /** Those of tests that are marked `todo`, which do not fail the run. */
  readonly warnings: Incident[] = [];
  /** For the titles of each failure, the tests and suites that they name. */
  readonly paths = new WeakMap<string[], Declared[]>();
  /** Some failure came without a record from the test process. */
  isUnheard = false;
  #open: Declared[] = [];
  readonly #stderr = new Map<string, string>();

  take({ type, data }: TestEvent): void {
    if (type === 'test:start') this.#open[data.nesting] = { name: data.name, file: data.file, cancelled: [] };
    if (type === 'test:stderr') {
      const file = resolvePath(normalizePath(START_FOLDER), normalizePath(data.file));
      this.#stderr.set(file, ((this.#stderr.get(file) ?? '') + data.message).slice(-LONGEST_STDERR));
    }
    if (type !== 'test:pass' && type !== 'test:fail') return;
    // A failed `after` hook of a file has no start.
    const path = this.#open[data.nesting]?.name === data.name ? this.#open.slice(0, data.nesting + 1) : [];
    const [own, parent] = [path.at(-1), path.at(-2)];
    this.#open.length = Math.min(data.nesting, this.#open.length);
    if (own) own.isSuite = data.details.type === 'suite';
    const cancelled = own?.cancelled ?? [];
    const kind = type === 'test:fail' ? readString(data.details.error, 'failureType') : 'subtestsFailed';
    if (type === 'test:pass' || kind === 'subtestsFailed') return void this.failures.push(...cancelled);
    const isWaitedFor = cancelled.length > 0 && kind === 'cancelledByParent';
    // A test that only waited for another says less than that one.
    const incidents = isWaitedFor ? cancelled : [this.#incidentOf(data, path, cancelled.length)];
    const list =
      data.todo !== undefined
        ? this.warnings
        : kind === 'cancelledByParent' && parent
          ? parent.cancelled
          : this.failures;
    list.push(...incidents);
  }

  #incidentOf(data: Ended, path: Declared[], cancelled: number): Incident {
    const { error } = data.details;
    const record = recordsOn(error).find(
      ({ owner, inHook }) => owner === ownerKey(data.name, data.line) || (inHook && !path[0]),
    );
    const file = record?.file ?? path[0]?.file ?? data.file;
    const isFile =
      path.length <= 1 && !!file && normalizePath(file).endsWith(normalizePath(data.name).replace(/^\.\//, ''));
    const test: TestRef = { file, titles: isFile ? [] : path.map(({ name }) => name) };
    const cause = read(error, 'code') === 'ERR_TEST_FAILURE' ? read(error, 'cause') : error;
    const isOfRunner =
      typeof cause === 'string' &&
      cause === readString(error, 'message') &&
      read(error, 'failureType') !== 'testCodeFailure';
    const thrown = () => (isOfRunner ? { name: '', message: cause } : ownPart(record?.thrown ?? describeThrown(cause)));
    const [, limit] = (typeof cause === 'string' && TIMEOUT.exec(cause)) || [];
    this.paths.set(test.titles, path);
    this.isUnheard ||= !record && !isFile && limit !== undefined;
    const describe = (): Readings => {
      if (isFile && read(error, 'exitCode') !== undefined) return this.#ofProcess(error, file);
      const inHook = read(error, 'failureType') === 'hookFailed';
      const notes = [
        ...(inHook ? [`It ${readString(error, 'message')?.replace('running', 'in its')}.`] : []),
        ...(cancelled > 0
          ? [`${plural(cancelled, 'test')} within it ${cancelled > 1 ? 'were' : 'was'} cancelled.`]
          : []),
      ];
      const isDeclaredHere = data.file === file && data.line !== undefined && data.column !== undefined;
      return {
        reported: limit === undefined ? thrown() : { name: '', message: String(cause) },
        circumstances: {
          ...circumstancesIn(record),
          inHook,
          declaration: isDeclaredHere ? { line: Number(data.line), column: Number(data.column) } : undefined,
          atLoad: isFile && !inHook && limit === undefined,
          stackIsDeclaration: limit !== undefined || isOfRunner,
          timeoutMs: limit === undefined ? undefined : Number(limit),
          notes: data.todo === undefined ? notes : [...notes, 'It is marked todo, so it does not fail the run.'],
        },
      };
    };
    return { test, describe, original: () => originalText(thrown()), isWarning: data.todo !== undefined };
  }

  /** The process of a file has failed outside any test, and only its standard error tells why. */
  #ofProcess(error: unknown, file: string): Readings {
    const [fatal] = [...(this.#stderr.get(normalizePath(file)) ?? '').matchAll(FATAL)].at(-1) ?? [];
    const signal = readString(error, 'signal');
    const ending = `The process ended with ${signal ?? `the exit code ${String(read(error, 'exitCode'))}`}.`;
    const reported = fatal ? thrownFromText(fatal.trimEnd().replace(/ \{$/, '')) : { name: '', message: ending };
    return { reported, circumstances: { atLoad: true } };
  }
}
