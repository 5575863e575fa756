import type { Summary } from './summary/summary.js';

/** What is counted over all the logs of one run. */
export interface Tally {
  hidden: number;
  summary?: Summary;
}
