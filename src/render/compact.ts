import { framesOf, type ErrorView, type View } from '../view/view.js';
import { isOwnCode, samePlace, type Frame } from '../stack/frame.js';
import { oneLine } from '../base/clean-text.js';
import { renderCall, renderMessage, renderNotes } from './message.js';
import { definitionToAdd, renderSnippets } from './scenario.js';
import { placeOf, type Style } from './style.js';
import { causeChain, renderDeclaredBy, titleOf } from './text.js';

const SITE_MARKS = {
  stack: '',
  message: '',
  step: '',
  wait: ' (waiting)',
  promise: ' (promise made)',
  declaration: ' (declaration)',
};
// The diff's signs mean the same in every failure, so the run says it once.
const DIFF_LEGEND = /^(?:- Expected|\+ Received)(?: +[-+] \d+)?$/;

function framesToList(error: ErrorView, view: View): Frame[] {
  const { site } = view.failure;
  const shown = framesOf(error.entries).filter((frame) => !samePlace(frame, site) && (site || frame !== view.focus));
  return view.trace === 'full'
    ? shown
    : shown.slice(0, samePlace(error.origin, site) && !view.failure.scenario ? 0 : 1);
}

function renderError(error: ErrorView, view: View, style: Style): string[] {
  return [
    ...renderMessage(error, view, style).filter((line) => line.trim() && !DIFF_LEGEND.test(line)),
    ...renderCall(error, style),
    ...framesToList(error, view).map((frame) => `at ${placeOf(frame, style)}`),
    ...(error.errors ?? []).flatMap((member, at) => renderChain(member, `[${at + 1}] `, view, style)),
  ];
}

function renderChain(error: ErrorView, label: string, view: View, style: Style): string[] {
  const chain = causeChain(error);
  const isOuterFirst = (style.causes ?? 'outer-first') === 'outer-first';
  if (!isOuterFirst) chain.reverse();
  return chain.slice(0, style.causes === 'root-only' ? 1 : undefined).flatMap((link, at) => {
    const [first, ...rest] = renderError(link, view, style);
    return [`${at === 0 ? label : isOuterFirst ? 'cause: ' : 'wrapped by: '}${first ?? ''}`, ...rest];
  });
}

/** Whether any frame of the user's own is not among the places that a compact report gives. */
function leavesFramesOut(view: View): boolean {
  const lacks = (error: ErrorView): boolean => {
    const given = [
      view.focus,
      view.failure.scenario?.definition?.site,
      ...(view.failure.declaredBy ?? []),
      ...framesToList(error, view),
    ];
    const own = [...framesOf(error.entries), ...error.hidden].filter(isOwnCode);
    const nested = [...(error.errors ?? []), ...(error.cause ? [error.cause] : [])];
    return own.some((frame) => !given.some((place) => samePlace(place, frame))) || nested.some(lacks);
  };
  return view.trace === 'user' && lacks(view.error);
}

export function renderLegend(views: View[]): string[] {
  const hasDiff = views.some(({ error }) => error.diff !== undefined || error.message.includes('- Expected'));
  return [
    ...(hasDiff ? ['(in diffs, - is expected and + is received)'] : []),
    ...(views.some(leavesFramesOut) ? ['(FAILSITE_TRACE=full shows all frames)'] : []),
  ];
}

function renderStep({ failure: { scenario } }: View): string[] {
  if (!scenario) return [];
  const { step, example } = scenario;
  const values = Object.entries(example?.values ?? {}).map(([name, value]) => `${name}=${value}`);
  return [oneLine(example ? `${step} (example at line ${example.line}: ${values.join(', ')})` : step)];
}

/** The step definition's line, unless it is the origin, which is there already. */
function renderDefinition(view: View, style: Style): string[] {
  const { site, siteKind = 'stack' } = view.failure.scenario?.definition ?? {};
  const frames = framesOf(view.error.entries);
  const isLeftOut = view.trace === 'user' && frames.findIndex((frame) => samePlace(frame, site)) > 0;
  return site && (isLeftOut || definitionToAdd(view)) ? [`step at ${placeOf(site, style)}${SITE_MARKS[siteKind]}`] : [];
}

/** A failure in few tokens: site, title, message, diff, origin and causes. */
export function renderCompact(view: View, style: Style): string[] {
  const { failure, focus } = view;
  const [test, ...others] = failure.tests;
  const mark = failure.siteKind ? SITE_MARKS[failure.siteKind] : focus?.unmapped ? ' (unmapped)' : ' (origin)';
  const parts = [
    test?.project && `[${test.project}]`,
    focus && placeOf(focus, style) + mark,
    test?.file && test.file !== focus?.file && style.project.relative(test.file),
    test?.titles.join(' › '),
    others.length > 0 && `(+${others.length} more tests)`,
  ];
  const header = oneLine(['FAIL', ...parts.filter(Boolean)].join(' '));
  return [
    header,
    ...others.map((other) => `also ${titleOf(other, style)}`),
    ...renderStep(view),
    ...renderChain(view.error, '', view, style),
    ...renderDefinition(view, style),
    ...renderSnippets(view, style).filter(Boolean),
    ...renderDeclaredBy(view, style),
    ...renderNotes(view, style),
  ];
}
