// An import of `vitest` by name would find the copy beside failsite, which in a workspace may not be the one running.
// Vitest's modules are never `require`d: a hook such as tsx's would run a second copy, which takes over `expect`'s state.
import type * as Vitest from 'vitest';
import type { RunnerApi } from './install.js';

/** The environment variable with the URLs from which a worker loads the running Vitest. */
export const ENTRIES_VARIABLE = 'FAILSITE_VITEST';

/** The exports of `vitest`, or before Vitest 4.1 those of `vitest/runners` and `vitest/suite`. */
export type Entries =
  | [typeof Vitest]
  | [{ VitestTestRunner: { prototype: object } }, Pick<RunnerApi, 'getFn' | 'getHooks' | 'getCurrentSuite'>];

export const entryUrls = (): string[] => process.env[ENTRIES_VARIABLE]?.split(' ') ?? [];

export const importEntries = (urls: string[]) =>
  Promise.all(urls.map((url) => import(/* @vite-ignore */ url))) as Promise<Entries>;
