// The stacks that each test prints, for a runner that does not keep its logs. They are heard as they are written to
// standard output or error, and not at `console`, so that a report repeats only what was printed anyway.
import { LONGEST_LOG, MOST_LOGS } from '../base/limits.js';
import { attempt } from '../base/safely.js';
import type { HeardLog } from '../failure/heard-logs.js';

/** Windows soon gives a process's id to another. */
const PROCESS = `${process.pid}:${process.hrtime.bigint()}`;
let keys = 0;

// Taken before a test can spy on it.
const { apply } = Reflect;

export interface LogListener {
  /** An object that stands for the test which is logging now, if that is known. */
  owner(): object | undefined;
  heard(log: HeardLog): void;
}

/** Tells `hear` of all that is written to `stream`, until the returned function is called. */
function tap(stream: { write: (text: string) => unknown }, hear: (chunk: unknown) => void): () => void {
  const { write } = Object.getPrototypeOf(stream) as typeof stream;
  const value = new Proxy(write, {
    apply: (_, self, args): unknown => (attempt(() => hear(args[0])), apply(write, self, args)),
  });
  // Another's `write` may redact what it is given. One that comes later calls ours with the result.
  if (stream.write === write) Object.defineProperty(stream, 'write', { value, configurable: true, writable: true });
  return () => stream.write === value && Reflect.deleteProperty(stream, 'write');
}

export class Logs {
  readonly #byOwner = new WeakMap<object, { key: string; stacks: Set<string> }>();
  #untaps: (() => void)[] = [];

  constructor(private readonly listener: LogListener) {}

  listen(): void {
    this.#untaps = [process.stdout, process.stderr].map((stream) => tap(stream, (chunk) => this.#hear(chunk)));
  }

  stop(): void {
    for (const untap of this.#untaps.splice(0)) untap();
  }

  keyOf(owner: object): string {
    return this.#of(owner).key;
  }

  #of(owner: object) {
    const found = this.#byOwner.get(owner) ?? { key: `${PROCESS}:${keys++}`, stacks: new Set<string>() };
    this.#byOwner.set(owner, found);
    return found;
  }

  /** Bytes are no log: node:test sends its results through standard output. */
  #hear(chunk: unknown): void {
    const stack = typeof chunk === 'string' ? chunk.slice(0, LONGEST_LOG) : '';
    const owner = stack.includes('    at ') && this.listener.owner();
    if (!owner) return;
    const { key, stacks } = this.#of(owner);
    if (stacks.has(stack) || stacks.size === MOST_LOGS) return;
    stacks.add(stack);
    this.listener.heard({ key, stack });
  }
}
