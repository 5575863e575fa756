import { isObject } from '../base/safely.js';
import type { describeThrown } from './describe.js';
import { loadBuilt } from './load.js';
import type { Watch } from './track/watch.js';
import type { Waiting } from '../failure/waiting.js';

export const isTracking = (env = process.env): boolean => !['0', 'false'].includes(env.FAILSITE_TRACK ?? '');

/** A setup file may have told Testing Library how much of the DOM to print. */
export const hasDomLimit = (env: NodeJS.ProcessEnv | undefined): boolean => !!env?.DEBUG_PRINT_LIMIT;

/** `describeThrown`, which is loaded at the first failure. */
export const describeLazily: typeof describeThrown = (thrown, reading) =>
  (loadBuilt('capture') as { describeThrown: typeof describeThrown }).describeThrown(thrown, reading);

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
  const waiting: Waiting = watch?.waiting(error, isSuspended) ?? { stacks: [] };
  waiting.isByValue = !isSuspended && !isObject(error);
  waiting.fakeTimers = pendingFakeTimers(globals);
  return waiting;
}
