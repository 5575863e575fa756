import type { FailureRecord } from '../../src/track/record.js';

/** The key in a failed task's `meta` under which records travel to the reporter, and into blob reports. */
export const META_KEY = 'failsite';

export type Meta = { [META_KEY]?: FailureRecord[] };

export const TIMEOUT_MESSAGE = /^(Test|Hook) timed out in (\d+)ms( while waiting)?/;
