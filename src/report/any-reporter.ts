import { requireBuilt } from '../base/built.js';
import { read } from '../base/safely.js';

type Constructor = new (...args: unknown[]) => object;

/** The entry point of the runner that passes `first` to a reporter's constructor. */
function entryFor(first: unknown): string {
  if (read(first, 'eventBroadcaster')) return 'cucumber';
  if (read(first, 'isParallelMode')) return 'mocha';
  if (read(first, 'configDir')) return 'playwright';
  return read(first, 'rootDir') ? 'jest' : 'vitest';
}

/** What a runner gets for the bare name `failsite`: the reporter for that runner. No program needs to call it. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- runners call it with `new`
export default (class {
  constructor(...args: unknown[]) {
    const { default: Reporter } = requireBuilt(entryFor(args[0])) as { default: Constructor };
    return new Reporter(...args);
  }
} as Constructor);
