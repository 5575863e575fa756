import type { AggregatedResult, Config } from '@jest/reporters';
import { snapshotLines } from '../../src/report/index.js';

/** A blank line, the five of the totals, and two to spare for one that wraps or for the note of `--forceExit`. */
const TOTALS = 8;
/** Watch mode lists its keys after its first run, and later says how to see them. */
const WATCH_USAGE = { first: 9, later: 2 };

let hasWatched = false;

/** How many rows Jest prints after our ending, at 80 columns. Call it once for each run. */
export function rowsBelow({ snapshot }: AggregatedResult, { watch, watchAll }: Config.GlobalConfig): number {
  const { counts, listed } = snapshotLines(snapshot);
  const usage = watch || watchAll ? WATCH_USAGE[hasWatched ? 'later' : 'first'] : 0;
  hasWatched = true;
  // Each count has a sentence, which may take two rows.
  return TOTALS + (counts > 0 ? 2 + 2 * counts + listed : 0) + usage;
}
