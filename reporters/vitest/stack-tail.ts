// Vitest's main process reads and searches a file for each frame that it is sent, only to discard its own. That
// is most of what a failure costs, so those frames travel beside the stack and are put back on arrival.

interface Serialised {
  stack?: unknown;
  __failsiteTail?: string;
}

// From our own frame on there is only the runner, which Vitest's ten frames would not have reached.
const FROM_OUR_FRAME = /\n {4}at run \([^\n]*vitest3?-(?:setup|preload)\.js:[^]*/;
const RUNNER_FRAME = /^\n {4}at .*(?:[\\/]node_modules[\\/]@?vitest[\\/]|\(<anonymous>\)$)/;

/** In the worker, on Vitest's copy of an error. */
export function detachTail(error: Serialised): void {
  if (typeof error?.stack !== 'string' || error.__failsiteTail !== undefined) return;
  const stack = error.stack.replace(FROM_OUR_FRAME, '');
  let end = stack.length;
  for (let start = stack.lastIndexOf('\n'); start > 0 && RUNNER_FRAME.test(stack.slice(start, end));) {
    [end, start] = [start, stack.lastIndexOf('\n', start - 1)];
  }
  // Vitest makes something else of a stack with no frame at all.
  if (!stack.slice(0, end).includes('\n    at ')) end = stack.length;
  error.stack = stack.slice(0, end);
  error.__failsiteTail = stack.slice(end);
}

/** In the reporter, before any other sees the error. */
export function restoreTail(error: Serialised): void {
  if (error?.__failsiteTail === undefined) return;
  error.stack = String(error.stack) + error.__failsiteTail;
  delete error.__failsiteTail;
}
