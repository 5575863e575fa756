// Vitest parses and maps the stack of every error into its `stacks`, which failsite's report does not read. Here that waits
// until something does. None of what this reaches for is public. Where it is not found, Vitest does the work as usual.
import type { Vitest } from 'vitest/node';
import { isObject, read } from '../../src/report/index.js';

type Update = [taskId: string, result: { errors?: unknown[] } | undefined, ...rest: unknown[]][];

const KEY = 'stacks';

/** Whether this is the `vitest` command. A program that starts Vitest may read the errors after the source maps have changed. */
const isCommand = () => /[\\/]vitest(?:\.mjs)?$/.test(process.argv[1] ?? '');

export function deferStacks(vitest: Vitest): void {
  const run = read(vitest, '_testRun');
  const parse = read(run, 'syncUpdateStacks');
  // `onStackTrace` would be called at another time, and a browser's source maps go with its server.
  const canWait = vitest.projects.every(({ config }) => !config.onStackTrace && !config.browser.enabled);
  if (!canWait || !isCommand() || !isObject(run) || typeof parse !== 'function') return;
  const taskIds = new WeakMap<object, string>();
  const values = new WeakMap<object, unknown>();
  const deferred: PropertyDescriptor = {
    configurable: true,
    enumerable: true,
    get(this: object) {
      if (!values.has(this)) {
        // Vitest reads the property before it writes it.
        values.set(this, undefined);
        parse.call(run, [[taskIds.get(this), { errors: [this] }]]);
      }
      return values.get(this);
    },
    set(this: object, value: unknown) {
      values.set(this, value);
    },
  };
  Reflect.set(run, 'syncUpdateStacks', (update: Update) => {
    for (const [taskId, result] of update) {
      for (const error of result?.errors ?? []) {
        if (!isObject(error) || read(error, KEY)) continue;
        taskIds.set(error, taskId);
        Object.defineProperty(error, KEY, deferred);
      }
    }
  });
}
