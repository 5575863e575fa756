import { randomUUID } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import { attempt, folderFor, removeFolder, textsIn } from '../../src/report/index.js';
import { CHANNEL_VARIABLE, NO_STATUS_VARIABLE, type ChannelRecord } from './worker/channel-format.js';

/** The records of one run of one test file, by `recordKey`. Those of a retry replace those of the attempt before. */
export type Records = Map<string, ChannelRecord>;

export const recordKey = (test: string, index: number): string => `${index}${test}`;

function readRecords(text: string): Records {
  const records = text.split('\n').flatMap((line) => attempt(() => JSON.parse(line) as ChannelRecord) ?? []);
  return new Map(records.map((record) => [recordKey(record.test, record.index), record]));
}

/** The channel is how records get from the setup file to the reporter: a temporary folder for each file that failed. */
export class Channel {
  readonly #name = path.join(os.tmpdir(), `failsite-${randomUUID()}`);
  readonly #running = new Map<string, number>();

  /** `wantsStatus` says that some reporter has a use for the result of each single test. */
  constructor(wantsStatus: boolean) {
    if (!wantsStatus) process.env[NO_STATUS_VARIABLE] = String(process.pid);
    process.env[CHANNEL_VARIABLE] = this.#name;
    process.once('exit', this.close);
  }

  /** Several projects may run one test file at the same time. */
  started(testPath: string): void {
    this.#running.set(testPath, (this.#running.get(testPath) ?? 0) + 1);
  }

  /**
   * The records of a test file that has failed. Where several projects ran it, they are those of the one run that `fits`
   * the result, or none.
   */
  read(testPath: string, fits: (records: Records) => boolean): Records {
    const isAlone = (this.#running.get(testPath) ?? 1) === 1;
    const found = attempt(() => {
      const runs = textsIn(folderFor(this.#name, testPath)).map(readRecords);
      return runs.length === 1 && isAlone ? runs : runs.filter(fits);
    });
    const [first, ...rest] = found ?? [];
    const agree = rest.every((run) => JSON.stringify([...run]) === JSON.stringify([...(first ?? [])]));
    return (agree && first) || new Map<string, ChannelRecord>();
  }

  finished(testPath: string): void {
    const others = (this.#running.get(testPath) ?? 1) - 1;
    if (others > 0) this.#running.set(testPath, others);
    else this.#forget(testPath);
  }

  #forget(testPath: string): void {
    this.#running.delete(testPath);
    removeFolder(folderFor(this.#name, testPath));
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    if (process.env[CHANNEL_VARIABLE] === this.#name)
      for (const name of [CHANNEL_VARIABLE, NO_STATUS_VARIABLE]) Reflect.deleteProperty(process.env, name);
    for (const testPath of this.#running.keys()) this.#forget(testPath);
  };
}
