import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt } from '../../src/failure/safely.js';
import { CHANNEL_VARIABLE, channelPrefix, type ChannelRecord } from './channel-format.js';

/** One run of one test file's records, by `recordKey`. A retry's replace the first attempt's. */
export type Records = Map<string, ChannelRecord>;

export const recordKey = (test: string, index: number): string => `${index}${test}`;

function readRecords(file: string): Records {
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  const records = lines.flatMap((line) => attempt(() => JSON.parse(line) as ChannelRecord) ?? []);
  return new Map(records.map((record) => [recordKey(record.test, record.index), record]));
}

/** The reporter's end of the folder that the setup file writes to. Without a folder, it has no records. */
export class Channel {
  readonly #folder = attempt(() => fs.mkdtempSync(path.join(os.tmpdir(), 'failsite-')));
  readonly #running = new Map<string, number>();

  constructor() {
    process.env[CHANNEL_VARIABLE] = this.#folder ?? '';
    process.once('exit', this.close);
  }

  /** Several projects may run one test file at the same time. */
  started(testPath: string): void {
    this.#running.set(testPath, (this.#running.get(testPath) ?? 0) + 1);
  }

  /**
   * The records of a test file that has finished. Where several projects ran it, they are those of the one run
   * that `fits` the result, or none.
   */
  take(testPath: string, hasFailures: boolean, fits: (records: Records) => boolean): Records {
    const others = (this.#running.get(testPath) ?? 1) - 1;
    this.#running.set(testPath, others);
    const folder = this.#folder;
    const found = attempt(() => {
      if (!folder) return undefined;
      const prefix = channelPrefix(testPath);
      const files = fs.readdirSync(folder).flatMap((name) => (name.startsWith(prefix) ? path.join(folder, name) : []));
      const runs = hasFailures ? files.map(readRecords) : [];
      if (others === 0) for (const file of files) fs.unlinkSync(file);
      return runs.length === 1 && others === 0 ? runs : runs.filter(fits);
    });
    const [first, ...rest] = found ?? [];
    const agree = rest.every((run) => JSON.stringify([...run]) === JSON.stringify([...(first ?? [])]));
    return (agree && first) || new Map<string, ChannelRecord>();
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    const folder = this.#folder;
    if (process.env[CHANNEL_VARIABLE] === folder) Reflect.deleteProperty(process.env, CHANNEL_VARIABLE);
    if (folder) attempt(() => fs.rmSync(folder, { recursive: true, force: true }));
  };
}
