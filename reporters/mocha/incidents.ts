import { attempt, readString } from '../../src/base/safely.js';
import { describeThrown } from '../../src/failure/describe.js';
import type { TestRef } from '../../src/failure/failure.js';
import { readFromStacks, circumstancesIn, originalText, type Incident, type Readings } from '../../src/report/index.js';
import { idOf, type Runnable } from './worker/mocha-api.js';
import { RECORDS_KEY, TIMEOUT, type MochaRecord } from './worker/record.js';

/** Turns Mocha's failures into incidents, as they come. */
export class Incidents {
  /** The tests that stand for a whole suite, whose hook has failed. */
  readonly suites = new WeakSet<string[]>();
  readonly #records = new Map<unknown, MochaRecord[]>();
  readonly #tests = new Map<string, TestRef>();

  /** For a run in this process, whose record comes just before its failure. */
  readonly keep = (runnable: Runnable, record: MochaRecord): void => void this.#records.set(idOf(runnable), [record]);

  of(runnable: Runnable, error: unknown): Incident {
    const record = this.#takeRecord(runnable);
    // Mocha's own reporter is about to turn `actual` and `expected` into text.
    const thrown = record?.thrown ?? describeThrown(error, { namesOperands: true });
    const { title, file, type } = runnable;
    const test = record?.test ?? { file, titles: type ? runnable.titlePath() : [] };
    if (record?.isSuite) this.suites.add(test.titles);
    function describe(): Readings {
      const [, limit] = TIMEOUT.exec(thrown.message) ?? [];
      const notes = type === 'hook' && test.titles.at(-1) !== title ? [`In the ${title}.`] : [];
      const circumstances = { inHook: type === 'hook', ...circumstancesIn(record), notes };
      if (limit === undefined) {
        const atLoad = !type && !!file;
        return { reported: readFromStacks(thrown), recorded: thrown, circumstances: { ...circumstances, atLoad } };
      }
      // Mocha ends the message with the file's path, which would keep like timeouts apart.
      const reported = { name: '', message: thrown.message.replace(` (${readString(error, 'file')})`, '') };
      return { reported, circumstances: { ...circumstances, stackIsDeclaration: true, timeoutMs: Number(limit) } };
    }
    return { test: this.#sameAsBefore(test, runnable), describe, original: () => originalText(thrown) };
  }

  #takeRecord(runnable: Runnable): MochaRecord | undefined {
    const [id, sent] = [idOf(runnable), readString(runnable, RECORDS_KEY)];
    if (sent && !this.#records.has(id)) this.#records.set(id, attempt(() => JSON.parse(sent) as MochaRecord[]) ?? []);
    return this.#records.get(id)?.shift();
  }

  /** A test and its `afterEach` may both fail. Two tests may also have one name. */
  #sameAsBefore(test: TestRef, { type }: Runnable): TestRef {
    const key = JSON.stringify(test);
    const same = (type === 'hook' && this.#tests.get(key)) || test;
    this.#tests.set(key, same);
    return same;
  }
}
