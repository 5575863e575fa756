import type { describeThrown } from './describe.js';
import type { Watch } from './track/watch.js';
import type { Waiting } from '../failure/waiting.js';

// Taken now, before a test can replace it.
const readFile = (process.getBuiltinModule?.('node:fs') as typeof import('node:fs') | undefined)?.readFileSync;

export const isTracking = (env = process.env): boolean => !['0', 'false'].includes(env.FAILSITE_TRACK ?? '');

/** A setup file may have told Testing Library how much of the DOM to print. */
export const hasDomLimit = (env: NodeJS.ProcessEnv | undefined): true | undefined =>
  env?.DEBUG_PRINT_LIMIT ? true : undefined;

/**
 * Gives `describeThrown`, loading it from the built `file` on first use. The runner's own loader is no use
 * here: Vitest's is asynchronous, and Jest's may return a mock, or fail the run if no test is running.
 */
export function lazyDescriber(file: () => string): typeof describeThrown {
  let loaded: typeof describeThrown | undefined;
  return (thrown, reading) => {
    if (!loaded) {
      const module = { exports: {} as { describeThrown: typeof describeThrown } };
      const code = readFile?.(file(), 'utf8') ?? '';
      const load = process.getBuiltinModule('node:vm').compileFunction(code, ['module'], { filename: file() });
      (load as (into: typeof module) => void)(module);
      loaded = module.exports.describeThrown;
    }
    return loaded(thrown, reading);
  };
}

/** Both runners use @sinonjs/fake-timers, whose fake `setTimeout` has the clock as a property. */
function pendingFakeTimers({ setTimeout }: typeof globalThis): number | undefined {
  const { clock } = setTimeout as { clock?: { countTimers?(): number } };
  return clock?.countTimers?.();
}

/** Where `watch` was when its body failed: still suspended, or else resumed by a rejection with `error`. */
export function waitingOf(
  watch: Watch | undefined,
  error: unknown,
  isSuspended: boolean,
  globals = globalThis,
): Waiting {
  const waiting = watch?.waiting(error, isSuspended) ?? { stacks: [] };
  return { ...waiting, isByValue: !isSuspended && Object(error) !== error, fakeTimers: pendingFakeTimers(globals) };
}
