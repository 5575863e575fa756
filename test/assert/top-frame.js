/** The first frame of an error's stack, as `file:line`. */
export const topOf = (error) => lineAt(error, 0);

/** The `file:line` that calls this. */
export const here = () => lineAt(new Error(), 1);

const lineAt = ({ stack }, at) => [...stack.matchAll(/^ +at .*?([^/]+:\d+):\d+\)?$/gm)][at]?.[1];

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** Runs `action` with another `Error.stackTraceLimit`, and gives its result and the limit that it left. */
export function withLimit(limit, action) {
  const usual = Error.stackTraceLimit;
  Error.stackTraceLimit = limit;
  try {
    return [action(), Error.stackTraceLimit];
  } finally {
    Error.stackTraceLimit = usual;
  }
}
