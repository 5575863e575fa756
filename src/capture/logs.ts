// The stacks that each test logs, for a runner that does not keep its logs. From version 22, Node publishes the arguments
// of each call of `console` on a diagnostics channel, so nothing is patched.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { attempt } from '../base/safely.js';
import type { HeardLog } from '../failure/heard-logs.js';
import { descriptorOf, isNativeError } from '../show/inert.js';

const CHANNELS = ['log', 'info', 'debug', 'warn', 'error'].map((method) => `console.${method}`);
const CUSTOM_INSPECT = Symbol.for('nodejs.util.inspect.custom');
const MOST_LOGS = 20;
const LONGEST_LOG = 20_000;
/** Windows soon gives a process's id to another. */
const PROCESS = `${process.pid}:${process.hrtime.bigint()}`;
let keys = 0;

/** An error that prints itself in its own way may be keeping its message back. */
function stackIn(argument: unknown): string | undefined {
  const text = isNativeError(argument) && !descriptorOf(argument, CUSTOM_INSPECT) ? argument.stack : argument;
  return typeof text === 'string' && text.includes('\n    at ') ? text.slice(0, LONGEST_LOG) : undefined;
}

export interface LogListener {
  /** An object that stands for the test which is logging now, if that is known. */
  owner(): object | undefined;
  heard(log: HeardLog): void;
}

export class Logs {
  readonly #byOwner = new WeakMap<object, { key: string; stacks: Set<string> }>();

  constructor(private readonly listener: LogListener) {}

  listen(): void {
    for (const name of CHANNELS) subscribe(name, this.#hear);
  }

  stop(): void {
    for (const name of CHANNELS) unsubscribe(name, this.#hear);
  }

  keyOf(owner: object): string {
    return this.#of(owner).key;
  }

  #of(owner: object) {
    const found = this.#byOwner.get(owner) ?? { key: `${PROCESS}:${keys++}`, stacks: new Set<string>() };
    this.#byOwner.set(owner, found);
    return found;
  }

  // What a subscriber throws would be an uncaught exception.
  readonly #hear = (args: unknown): void =>
    attempt(() => {
      for (const stack of (args as unknown[]).map(stackIn)) {
        const owner = stack && this.listener.owner();
        if (!owner) continue;
        const { key, stacks } = this.#of(owner);
        if (stacks.has(stack) || stacks.size === MOST_LOGS) continue;
        stacks.add(stack);
        this.listener.heard({ key, stack });
      }
    });
}
