import { callDeclaredAt } from '../site/site.js';
import type { Project } from '../source/project.js';
import type { View } from '../view/view.js';
import { placeOf, type Style } from './style.js';

/** What the marked line is, wherever it is not simply the test line on the stack. */
export function siteNote({ failure, error, focus, foreign }: View, project: Project): string | undefined {
  const { siteKind, timeoutMs, tests } = failure;
  const happened = timeoutMs === undefined ? 'failed' : `timed out after ${timeoutMs} ms`;
  if (siteKind === 'wait') return `${happened} while waiting here`;
  if (siteKind === 'promise') return `${happened} while waiting for a promise made here`;
  if (siteKind === 'declaration') {
    // Where a hook failed and its own declaration is not known, the site is that of the test.
    const kind = focus && callDeclaredAt(focus, project)?.kind;
    const what = kind === 'suite' ? kind : failure.inHook && kind !== 'test' ? 'hook' : 'test';
    const why = foreign ? 'no frame is in your code, so ' : 'the line that was running is not known, so ';
    return `${timeoutMs === undefined ? '' : `${happened}; `}${why}this is the ${what}'s declaration`;
  }
  if (siteKind || focus?.unmapped) return undefined;
  if (failure.error.frames.some((frame) => frame.unmapped))
    return "the test's line is not known, so this is the error's origin";
  if (foreign)
    return error.entries.length > 0 ? 'no frame is in your code, so these are the frames there are' : undefined;
  // A runner's own words, such as "The process ended…", are no error, so nobody looks for their stack.
  if (tests.length === 0 || (!focus && !error.name && !error.message.startsWith('thrown: '))) return undefined;
  return focus ? "the stack has no test line, so this is the error's origin" : 'the error has no stack';
}

export const SITE_MARKS = {
  stack: '',
  message: '',
  step: '',
  wait: ' (waiting)',
  promise: ' (promise made)',
  declaration: ' (declaration)',
};

/** The same in a word, to follow a place. */
export const siteMark = ({ failure: { siteKind }, focus }: View): string =>
  siteKind ? SITE_MARKS[siteKind] : focus?.unmapped ? ' (unmapped)' : ' (origin)';

/** The site in a line that stands for a whole report. */
export const placeIn = (view: View, style: Style): string =>
  view.focus && view.trace !== 'none' ? placeOf(view.focus, style) + siteMark(view) : '';
