import { framesOf, isUnhandled, type ErrorView, type View } from '../view/view.js';
import { testsIn, type Occurrence, type Section } from '../view/section.js';
import { isOwnCode, samePlace, type Frame } from '../stack/frame.js';
import { renderAsides } from './asides.js';
import { oneLine } from '../base/clean-text.js';
import { renderCommonError } from './common-error.js';
import { withoutComparison } from './give-way.js';
import { renderCall, renderMessage, renderNotes, renderProperties, renderValues, tighten } from './message.js';
import { definitionToAdd, renderExample, renderSnippets } from './scenario.js';
import { besides, countTests, isBrokenAsAbove, renderReminder, withoutShared } from './section.js';
import { SITE_MARKS, siteMark } from './site-note.js';
import { placeOf, titleOf, type Style } from './style.js';
import { causeChain, declaringCallsOf, renderRelated } from './text.js';

function framesToList(error: ErrorView, view: View): Frame[] {
  const { site } = view.failure;
  const shown = framesOf(error.entries).filter((frame) => !samePlace(frame, site) && (site || frame !== view.focus));
  if (view.trace === 'full') return shown;
  const hasOrigin = !samePlace(error.origin, site) || !!view.failure.scenario;
  return shown.filter((frame, at) => (at === 0 && hasOrigin) || (isUnhandled(view) && frame.kind === 'test'));
}

function renderError(error: ErrorView, view: View, style: Style): string[] {
  return [
    ...tighten(renderMessage(error, view, style)),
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
export function leavesFramesOut(view: View): boolean {
  const lacks = (error: ErrorView): boolean => {
    const given = [
      view.focus,
      view.failure.scenario?.definition?.site,
      ...declaringCallsOf(view),
      ...framesToList(error, view),
    ];
    const own = [...framesOf(error.entries), ...error.hidden].filter(isOwnCode);
    const nested = [...(error.errors ?? []), ...(error.cause ? [error.cause] : [])];
    return own.some((frame) => !given.some((place) => samePlace(place, frame))) || nested.some(lacks);
  };
  return view.trace === 'user' && lacks(view.error);
}

export const hasDiff = ({ error }: View): boolean =>
  (error.diff !== undefined || error.message.includes('- Expected')) && withoutComparison(error) === undefined;

export const renderLegend = (forDiffs: boolean, forFrames: boolean): string[] => [
  ...(forDiffs ? ['(in diffs, - is expected and + is received)'] : []),
  ...(forFrames ? ['(FAILSITE_TRACE=full shows all frames)'] : []),
];

const renderStep = (view: View): string[] =>
  view.failure.scenario ? [[oneLine(view.failure.scenario.step), ...renderExample(view)].join(' ')] : [];

/** The step definition's line, unless it is the origin, which is there already. */
function renderDefinition(view: View, style: Style): string[] {
  const { site, siteKind = 'stack' } = view.failure.scenario?.definition ?? {};
  const frames = framesOf(view.error.entries);
  const isLeftOut = view.trace === 'user' && frames.findIndex((frame) => samePlace(frame, site)) > 0;
  return site && (isLeftOut || definitionToAdd(view)) ? [`step at ${placeOf(site, style)}${SITE_MARKS[siteKind]}`] : [];
}

/** The place and name of a test, and its file where the place is in another. */
function renderTest({ test, view }: Occurrence, style: Style): string {
  const { focus } = view;
  const parts = [
    test.project && `[${test.project}]`,
    focus && placeOf(focus, style) + siteMark(view),
    test.file && test.file !== focus?.file && style.project.relative(test.file),
    test.titles.join(' › '),
  ];
  return oneLine(parts.filter(Boolean).join(' '));
}

function renderReport({ same: [{ view }], repeats }: Section, style: Style): string[] {
  const origin = framesToList(view.error, view).map((frame) => `at ${placeOf(frame, style)}`);
  const above = view.trace === 'full' ? undefined : repeats;
  return [
    ...renderStep(view),
    ...(above
      ? [
          ...renderReminder(view, above, style),
          ...renderProperties(view, style),
          ...renderCall(view.error, style),
          ...origin,
        ]
      : renderChain(view.error, '', view, style)),
    ...renderValues(view, style),
    ...renderDefinition(view, style),
    ...renderSnippets(view, style).filter(Boolean),
    ...renderRelated(view, style),
    ...renderNotes(view, style),
  ];
}

/** A section in few tokens: site, title, message, diff, origin and causes, and then the other tests. */
export function renderCompact(section: Section, style: Style): string[] {
  const [first, ...others] = section.same;
  const header = `FAIL ${renderTest(first, style)}`.trimEnd();
  if (isBrokenAsAbove(section)) return [`${header} (the same error as ${titleOf(section.repeats, style)})`];
  if (section.during)
    return [
      header + (testsIn(section) > 1 ? ` (+${testsIn(section) - 1} more tests)` : ''),
      ...renderCommonError(section, section.during, style),
    ];
  const rest = besides(first, style);
  const named = (word: string) => (each: Occurrence) => [
    [word, renderTest(each, style), ...renderExample(each.view)].join(' '),
    ...rest(each),
  ];
  const count = others.length > 0 ? ` (+${others.length} more ${countTests(section.same) ? 'tests' : 'times'})` : '';
  return [
    header + count,
    ...renderReport(section, style),
    ...renderAsides(first, style),
    ...others.flatMap(named('also')),
    ...section.variants.flatMap(([variant, ...alike]) => [
      ...named('FAIL')(variant),
      ...withoutShared(
        renderChain({ ...variant.view.error, properties: undefined }, '', variant.view, style),
        variant.view,
        first.view,
      ),
      ...alike.flatMap(named('also')),
    ]),
  ];
}
