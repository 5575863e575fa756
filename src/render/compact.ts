import { framesOf, type ErrorView, type View } from '../failure/view.js';
import { samePlace } from '../stack/frame.js';
import { oneLine } from './clean-text.js';
import { renderCall, renderMessage } from './message.js';
import { definitionToAdd, renderSnippets } from './scenario.js';
import { placeOf, type Style } from './style.js';
import { causeChain } from './text.js';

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

function renderError(error: ErrorView, view: View, style: Style): string[] {
  const { site } = view.failure;
  const shown = framesOf(error.entries).filter((frame) => !samePlace(frame, site) && (site || frame !== view.focus));
  const frames =
    view.trace === 'full' ? shown : shown.slice(0, samePlace(error.origin, site) && !view.failure.scenario ? 0 : 1);
  return [
    ...renderMessage(error, view, style).filter((line) => line.trim() && !DIFF_LEGEND.test(line)),
    ...renderCall(error, style),
    ...frames.map((frame) => `at ${placeOf(frame, style)}`),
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

export function renderLegend(views: View[]): string[] {
  const hasDiff = views.some(({ error }) => error.diff !== undefined || error.message.includes('- Expected'));
  return hasDiff ? ['(in diffs, - is expected and + is received)'] : [];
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
  const mark = failure.siteKind ? SITE_MARKS[failure.siteKind] : ' (origin)';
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
    ...renderStep(view),
    ...renderChain(view.error, '', view, style),
    ...renderDefinition(view, style),
    ...renderSnippets(view, style).filter(Boolean),
    ...failure.notes.map(oneLine),
  ];
}
