// What Vitest leaves on a worker's global object, none of which is public.
import type * as Vitest from 'vitest';

interface State {
  config?: { experimental?: { viteModuleRunner?: boolean } };
  /** The modules whose code the worker has asked the main process for, and not yet been sent. */
  resolvingModules?: { size: number };
}

const globals = globalThis as { __vitest_index__?: typeof Vitest; __vitest_worker__?: State };

/** Vitest's exports, which are there for in-source tests just before a file is imported. */
export const loadedVitest = () => globals.__vitest_index__;

/** Vitest 3 cannot load its `expect` until the worker has a state. Later versions have loaded it before any message. */
export const canImportVitest = (): boolean => !!globals.__vitest_worker__ || Symbol.for('expect-global') in globalThis;

/** Whether no code can run at the next message, since the worker has asked for none. Where that is not known, it can. */
export function expectsNoCode(): boolean {
  const { config, resolvingModules } = globals.__vitest_worker__ ?? {};
  return resolvingModules?.size === 0 && config?.experimental?.viteModuleRunner !== false;
}
