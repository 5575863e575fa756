import type { FailureRecord } from '../../../src/capture/index.js';

/** The key in a failed task's `meta` under which records travel to the reporter, and into blob reports. */
export const META_KEY = 'failsite';

export type Meta = { [META_KEY]?: FailureRecord[] };

export const TIMEOUT_MESSAGE = /^(Test|Hook) timed out in (\d+)ms( while waiting)?/;

/** The environment variable with the URLs from which the setup file loads the running Vitest. */
export const ENTRIES_VARIABLE = 'FAILSITE_VITEST';
