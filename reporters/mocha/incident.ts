import { readString } from '../../src/base/safely.js';
import { describeThrown } from '../../src/failure/describe.js';
import type { TestRef } from '../../src/failure/failure.js';
import type { Thrown } from '../../src/failure/thrown.js';
import { readFromStacks, circumstancesIn, originalText, type Incident, type Readings } from '../../src/report/index.js';
import type { Runnable } from './worker/mocha-api.js';
import { TIMEOUT, type MochaRecord } from './worker/record.js';

const WORKER_ENDED = /^Workerpool Worker terminated/;

/** The error of a file that did not load comes from its worker as a plain `Error`, to which Mocha 12 adds the `file`. */
function asThrown(copy: Thrown): Thrown {
  const [beforeMessage = ''] = copy.stack?.split(`: ${copy.message}`, 1) ?? [];
  const name = /^(\w+)(?: ?\[.*\])?$/.exec(beforeMessage.slice(beforeMessage.lastIndexOf('\n') + 1))?.[1] ?? copy.name;
  const properties = Object.entries(copy.properties ?? {}).filter(([key]) => key !== 'file');
  return { ...copy, name, properties: properties.length > 0 ? Object.fromEntries(properties) : undefined };
}

export function incidentOf(test: TestRef, { title, type }: Runnable, error: unknown, record?: MochaRecord): Incident {
  // Mocha's own reporter is about to turn `actual` and `expected` into text.
  const thrown = record?.thrown ?? describeThrown(error, { namesOperands: true });
  function describe(): Readings {
    const [, limit] = TIMEOUT.exec(thrown.message) ?? [];
    const notes = type === 'hook' && test.titles.at(-1) !== title ? [`In the ${title}.`] : [];
    const circumstances = { inHook: type === 'hook', ...circumstancesIn(record), notes };
    if (limit === undefined) {
      const atLoad = !type && !record && !!test.file && !WORKER_ENDED.test(thrown.message);
      const recorded = !type && !record ? asThrown(thrown) : thrown;
      return { reported: readFromStacks(thrown), recorded, circumstances: { ...circumstances, atLoad } };
    }
    // Mocha ends the message with the file's path, which would keep like timeouts apart.
    const reported = { name: '', message: thrown.message.replace(` (${readString(error, 'file')})`, '') };
    return { reported, circumstances: { ...circumstances, stackIsDeclaration: true, timeoutMs: Number(limit) } };
  }
  return { test, describe, original: () => originalText(thrown) };
}
