/** A stack that V8 has recorded, and formats only if it is read. Until then it keeps each frame's `this` alive. */
export type Trace = { stack?: string };

const FRAMES = 12;

// Taken before a test can spy on it.
const capture = Error.captureStackTrace?.bind(Error);

/** The stack beneath the running call of `fn`. */
export function takeTrace(fn: (...args: never[]) => unknown): Trace {
  const trace: Trace = {};
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = FRAMES;
  try {
    capture(trace, fn);
  } finally {
    Error.stackTraceLimit = limit;
  }
  return trace;
}

/** The runner's formatter, which applies its source maps. */
export const currentFormatter = (): unknown => Reflect.get(Error, 'prepareStackTrace');

/** The text of `trace`; empty while a test has put a formatter of its own in place of `formatter`. */
export function formatTrace(trace: Trace | undefined, formatter: unknown): string {
  try {
    return currentFormatter() === formatter ? String(trace?.stack ?? '') : '';
  } catch {
    return '';
  }
}
