// What the running test has logged, from the list that Jest's console keeps. In verbose mode older versions keep none,
// so there it is what Node's console is given to write: the whole entry, as Jest prints it.
import { LONGEST_LOG, MOST_LOGS } from '../../../src/base/limits.js';

interface JestConsole {
  getBuffer?(): { message: string }[] | undefined;
}

type Write = (this: unknown, stream: unknown, text: unknown, ...rest: unknown[]) => unknown;

const MOST_PASSED = 500;
// Jest lists the place of each call six spaces in, and the frames within a message lie deeper.
const PRINTED_STACK = /^(?:\x1b\[\d+m)? {8,}at /m;

function writeKeyOf(console: object): symbol | undefined {
  for (let owner: unknown = console; owner; owner = Object.getPrototypeOf(owner)) {
    const key = Object.getOwnPropertySymbols(owner).find(({ description }) => description === 'kWriteToConsole');
    if (key) return key;
  }
  return undefined;
}

export class TestLogs {
  readonly #console: JestConsole;
  #start = 0;
  #printed: string[] = [];
  readonly #passed = { logs: new Set<string>(), printedLogs: new Set<string>() };

  constructor(sandbox: typeof globalThis) {
    const console = (this.#console = sandbox.console as JestConsole);
    // Jest also gives no list while it is empty, so `withStacks` decides which of the two counts.
    const key = console.getBuffer && !console.getBuffer() ? writeKeyOf(console) : undefined;
    if (!key) return;
    const write = Reflect.get(console, key) as Write;
    const value: Write = (stream, text, ...rest) => {
      const start = typeof text === 'string' && this.#printed.length < MOST_LOGS ? text.slice(0, LONGEST_LOG) : '';
      if (PRINTED_STACK.test(start)) this.#printed.push(start);
      return write.call(console, stream, text, ...rest);
    };
    Reflect.defineProperty(console, key, { value, configurable: true, writable: true });
  }

  start(): void {
    this.#start = this.#console.getBuffer?.()?.length ?? 0;
    this.#printed = [];
  }

  /** The test that logged these has passed. */
  keepAsPassed(): void {
    const found = this.withStacks();
    for (const kind of ['logs', 'printedLogs'] as const)
      for (const log of found[kind]) if (this.#passed[kind].size < MOST_PASSED) this.#passed[kind].add(log);
  }

  takePassed(): { logs: string[]; printedLogs: string[] } | undefined {
    const [logs, printedLogs] = [[...this.#passed.logs], [...this.#passed.printedLogs]];
    for (const kept of Object.values(this.#passed)) kept.clear();
    return logs.length + printedLogs.length > 0 ? { logs, printedLogs } : undefined;
  }

  withStacks(): { logs: string[]; printedLogs: string[] } {
    const list = this.#console.getBuffer?.();
    const messages = (list ?? []).slice(this.#start).map(({ message }) => message.slice(0, LONGEST_LOG));
    const logs = messages.filter((message) => message.includes('    at ')).slice(0, MOST_LOGS);
    return { logs, printedLogs: list ? [] : [...this.#printed] };
  }
}
