// What the running test has logged, from the list that Jest's console keeps. In verbose mode, older versions keep none.

interface JestConsole {
  getBuffer?(): { message: string }[] | undefined;
}

const MOST_LOGS = 20;
const LONGEST_LOG = 20_000;

export class TestLogs {
  readonly #console: JestConsole;
  #start = 0;

  constructor(sandbox: typeof globalThis) {
    this.#console = sandbox.console as JestConsole;
  }

  start(): void {
    this.#start = this.#console.getBuffer?.()?.length ?? 0;
  }

  withStacks(): string[] {
    const messages = (this.#console.getBuffer?.() ?? [])
      .slice(this.#start)
      .map(({ message }) => message.slice(0, LONGEST_LOG));
    return messages.filter((message) => message.includes('    at ')).slice(0, MOST_LOGS);
  }
}
