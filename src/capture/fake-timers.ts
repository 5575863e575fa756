import type { Waiting } from '../failure/waiting.js';

/**
 * Jest and Vitest use @sinonjs/fake-timers, whose fake `setTimeout` has the clock as a property. That of node:test's
 * `mock.timers` is known by its name alone.
 */
export function pendingFakeTimers({ setTimeout }: typeof globalThis): Waiting['fakeTimers'] {
  const { clock } = setTimeout as { clock?: { countTimers?(): number } };
  return setTimeout.name === 'bound #createTimer' ? 'uncounted' : clock?.countTimers?.();
}
