// Carries logged stacks from the test process to the reporter, for runners that keep no logs.
import { readTexts, removeTexts, sendText } from '../base/channel.js';
import { attempt } from '../base/safely.js';

/** A stack that a test has logged. It goes apart from the test's result, since it may come later or the test may pass. */
export interface HeardLog {
  /** The same for all logs of one test, and for no other. */
  key: string;
  stack: string;
}

const SUBJECT = 'logs';

/** For a test process that has no other way to the reporter. It writes only as it exits, since a test may be faking the disk. */
export function sendingAtExit(channel: string): (log: HeardLog) => void {
  const logs: HeardLog[] = [];
  process.once('exit', () => logs.length > 0 && attempt(() => sendText(channel, SUBJECT, JSON.stringify(logs))));
  return (log) => logs.push(log);
}

/** What such processes have sent since the last call. It leaves no file behind. */
export function takeSentLogs(channel: string): HeardLog[] {
  const logs = attempt(() => readTexts(channel, SUBJECT).flatMap((text) => JSON.parse(text) as HeardLog[]));
  removeTexts(channel, SUBJECT);
  return logs ?? [];
}

/** Joins the logs to the tests that failed, whichever of the two comes first. */
export class HeardLogs {
  readonly #byKey = new Map<string, string[]>();
  readonly #failed = new Set<string>();

  add({ key, stack }: HeardLog): void {
    this.#listOf(key).push(stack);
  }

  /** The `logs` for an incident. Those that are added later go into the same list. */
  ofFailed(key: string | undefined): string[] | undefined {
    if (key === undefined) return undefined;
    this.#failed.add(key);
    return this.#listOf(key);
  }

  get ofPassed(): string[] {
    return [...this.#byKey].flatMap(([key, stacks]) => (this.#failed.has(key) ? [] : stacks));
  }

  #listOf(key: string): string[] {
    const list = this.#byKey.get(key) ?? [];
    this.#byKey.set(key, list);
    return list;
  }
}
