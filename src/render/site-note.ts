import type { View } from '../view/view.js';

/** What the marked line is, wherever it is not simply the test line on the stack. */
export function siteNote({ failure, focus, foreign }: View): string | undefined {
  const { siteKind, timeoutMs, tests } = failure;
  const happened = timeoutMs === undefined ? 'failed' : `timed out after ${timeoutMs} ms`;
  if (siteKind === 'wait') return `${happened} while waiting here`;
  if (siteKind === 'promise') return `${happened} while waiting for a promise made here`;
  if (siteKind === 'declaration') {
    const why = foreign ? 'no frame is in your code, so ' : 'the line that was running is not known, so ';
    return `${timeoutMs === undefined ? '' : `${happened}; `}${why}this is the ${failure.inHook ? 'hook' : 'test'}'s declaration`;
  }
  if (siteKind || focus?.unmapped) return undefined;
  if (failure.error.frames.some((frame) => frame.unmapped))
    return "the test's line is not known, so this is the error's origin";
  if (foreign) return 'no frame is in your code, so these are the frames there are';
  if (tests.length === 0) return undefined;
  return focus ? "the stack has no test line, so this is the error's origin" : 'the error has no stack';
}
