import type { Noting } from './step-hooks.js';

/** The environment variable that holds a parallel worker's `Settings`, as JSON. */
export const SETTINGS_VARIABLE = 'FAILSITE_CUCUMBER';

export interface Settings extends Noting {
  /** The start of the paths of the folders in which a worker leaves its errors. */
  channel: string;
}
