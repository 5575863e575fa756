import { parseCommand } from '../../../reporters/log/flags.js';
import { LogFilter } from '../../../reporters/log/log-filter.js';
import { Summary } from '../../../reporters/log/summary/summary.js';

export const lines = (...texts) => texts.map((text) => `${text}\n`).join('');

export const OWN = '    at total (/app/src/cart.js:7:16)';
export const SHORT = '    at total (src/cart.js:7:16)';
export const LIBRARY = '    at map (/app/node_modules/lodash/lodash.js:9653:14)';
export const NODE = '    at Module._load (node:internal/modules/cjs/loader:1104:12)';

export const TRACE = ['Error: no price', LIBRARY, OWN, NODE];
export const CLEANED = ['Error: no price', SHORT];

/** The filter, in this process, for a log that was written in `/app`. */
export function createFilter(...flags) {
  const { options, summary } = parseCommand(flags, '/app');
  const tally = { hidden: 0, summary: summary ? new Summary(options.root) : undefined };
  return { filter: new LogFilter(options, tally), tally };
}

export function cleanChunks(chunks, ...flags) {
  const { filter, tally } = createFilter(...flags);
  const bytes = Buffer.concat([...chunks.map((chunk) => filter.write(Buffer.from(chunk))), filter.end()]);
  return { bytes, hidden: tally.hidden, summary: tally.summary?.render() };
}

export const clean = (log, ...flags) => cleanChunks([log], ...flags).bytes.toString();
