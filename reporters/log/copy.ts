import type { Writable } from 'node:stream';
import type { LogFilter } from './log-filter.js';

/** How long to wait for the rest of a line or a trace before writing what there is. */
const PATIENCE_MS = 250;

/** Whether `promise` settles within `ms`. */
function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    // On a busy machine a timer can fire while input is waiting; the immediate lets that input in first.
    const timer = setTimeout(() => setImmediate(resolve, false), Math.max(ms, 0));
    const settle = () => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settle, settle);
  });
}

/** Copies `input` through `filter`, reading no faster than `output` takes it. */
export async function copyLog(input: AsyncIterable<Buffer>, filter: LogFilter, output: Writable): Promise<void> {
  const chunks = input[Symbol.asyncIterator]();
  // Summed since the last write, so that a trickle of input cannot hold lines back for ever.
  let waited = 0;

  async function send(bytes: Buffer): Promise<void> {
    if (bytes.length === 0) return;
    waited = 0;
    // A failed write is left to the stream's `error` listener.
    await new Promise((resolve) => output.write(bytes, resolve));
  }

  try {
    for (;;) {
      const next = chunks.next();
      if (filter.isHolding) {
        const since = performance.now();
        const hasCome = await settlesWithin(next, PATIENCE_MS - waited);
        waited += performance.now() - since;
        if (!hasCome) await send(filter.flush());
      }
      const chunk = await next;
      if (chunk.done) return;
      await send(filter.write(chunk.value));
    }
  } finally {
    await send(filter.end());
  }
}
