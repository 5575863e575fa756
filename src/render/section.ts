// One `FAIL` line and what is under it: a report, the other tests that its error failed, and the errors of the same line.
import { oneLine, stripColors } from '../base/clean-text.js';
import { displayWidth } from '../base/width.js';
import type { TestRef } from '../failure/failure.js';
import { isOwnCode, samePlace, type Frame } from '../stack/frame.js';
import type { TraceEntry } from '../view/fold.js';
import { hasOwnLine, testsIn, type Occurrence, type Occurrences, type Section } from '../view/section.js';
import { faultOrigin, framesOf, isUnhandled, type View } from '../view/view.js';
import { renderAsides } from './asides.js';
import { renderCommonError } from './common-error.js';
import { renderExcerpt } from './excerpt.js';
import { renderEntries } from './frames.js';
import {
  headline,
  renderCall,
  renderMessage,
  notesOf,
  renderNote,
  renderProperties,
  renderValues,
  tighten,
} from './message.js';
import { renderAttachments, renderDetails, renderExample } from './scenario.js';
import { placeIn, siteNote } from './site-note.js';
import { indent, paragraphs, plural, titleOf, type Style } from './style.js';
import { causeChain, renderBody, renderRelated } from './text.js';

/** A message of up to this many lines is repeated whole. Its first alone may be `expect(received).toBe(expected)`. */
const SHORT_MESSAGE = 3;

const AS_ABOVE = '(the same message)';

const hasText = (line: string) => line.trim() !== '';

/** The `FAIL` line. `count` tests have the error. */
export function renderHeader(test: TestRef, count: number, style: Style): string {
  const { bold, dim, inverse, red, isColorSupported } = style.colors;
  const badge = isColorSupported ? inverse(bold(red(' FAIL '))) : 'FAIL';
  return `${badge} ${bold(titleOf(test, style))}${count > 1 ? dim(` (the same error in ${count} tests)`) : ''}`;
}

/** What two tests with one fault may differ in, besides their frames. */
function particulars(view: View, style: Style): string[][] {
  return [
    renderProperties(view, style),
    renderValues(view, style),
    view.trace === 'none' ? [] : renderCall(view.error, style),
    renderRelated(view, style),
    ...notesOf(view).map((note) => renderNote(note, view, style)),
    renderAttachments(view, style),
  ];
}

/** One test may reach one site from several of its lines, as when two clicks run one handler. These are the lines not yet told. */
function otherTestLines({ test, view }: Occurrence, first: Occurrence): TraceEntry[] {
  if (test !== first.test && !isUnhandled(view)) return [];
  const told = [view.focus, ...framesOf(first.view.error.entries)];
  const isNew = (frame: Frame) => frame.kind === 'test' && !told.some((other) => samePlace(frame, other));
  return view.error.entries.filter((entry) => entry.type === 'frame' && isNew(entry.frame));
}

/** Gives the particulars of an occurrence, less those that `first` has shown. */
export function besides(first: Occurrence, style: Style): (occurrence: Occurrence) => string[] {
  const shown = new Set(particulars(first.view, style).map((lines) => lines.join('\n')));
  // What failed in this way before any timeout did so without one.
  const ownView = ({ view }: Occurrence) =>
    first.view.failure.follows === undefined ? { ...view, failure: { ...view.failure, follows: undefined } } : view;
  return (occurrence) => [
    ...particulars(ownView(occurrence), style).flatMap((lines) => (shown.has(lines.join('\n')) ? [] : lines)),
    ...renderEntries(otherTestLines(occurrence, first), {}, style),
    ...renderAsides(occurrence, style, first.asides),
  ];
}

/** The name of a test under the header of `first`, with its file unless that or the `place` beside it tells it. */
function nameUnder(first: TestRef, { test, view }: Occurrence, style: Style): string {
  const isKnown = test.project === first.project && (test.file === first.file || test.file === view.focus?.file);
  const name = isKnown ? oneLine(test.titles.join(' › ')) : titleOf(test, style);
  return [name, ...renderExample(view)].join(' ');
}

/** A line for each test, and under it what else is particular to it. */
function renderTests(tests: Occurrence[], first: Occurrence, hasPlaces: boolean, style: Style): string[] {
  const rest = besides(first, style);
  const rows = tests.map((each) => {
    const [name, isSame] = [nameUnder(first.test, each, style), samePlace(each.view.focus, first.view.focus)];
    // What has neither a name nor a place of its own, as a rejection that came again, is only counted.
    return {
      name,
      place: isSame && !(hasPlaces && name && each.view.failure.site) ? '' : placeIn(each.view, style),
      lines: rest(each),
    };
  });
  const width = rows.reduce((most, { place }) => Math.max(most, displayWidth(place)), 0);
  const said = new Set<string>();
  return rows.flatMap(({ name, place, lines }) => {
    if (!name && !place) return lines.filter((line) => !said.has(line) && said.add(line));
    const gap = place && name ? ' '.repeat(width - displayWidth(place) + 2) : '';
    return [(place && style.colors.cyan(place)) + gap + name, ...indent(lines)];
  });
}

/** How many tests `occurrences` are; none where a test is among them twice, or a file is. */
export function countTests(occurrences: Pick<Occurrence, 'test'>[]): number {
  const tests = new Set(occurrences.flatMap(({ test }) => (test.titles.length > 0 ? test : [])));
  return tests.size === occurrences.length ? tests.size : 0;
}

function renderOthers(same: Occurrences, style: Style): string[] {
  const [first, ...others] = same;
  if (others.length === 0) return [];
  const lines = renderTests(others, first, true, style);
  const count = countTests(same)
    ? `fails ${plural(others.length, 'more test')}`
    : `came ${plural(others.length, 'more time')}`;
  // Right below another error, "the same" would read as that one.
  return [
    `The ${first.asides?.length ? 'first' : 'same'} error ${count}${lines.length > 0 ? ':' : '.'}`,
    ...indent(lines),
  ];
}

/** Leaves out of a variant's `lines` what it shares with the report above: its first line, and a diff's legend. */
export function withoutShared(lines: string[], view: View, first: View): string[] {
  const own = tighten(lines);
  // A headline is cut short, and two first lines may differ further on.
  const opening = ({ error }: View) => `${headline(error)}\n${error.message.split('\n', 1).join()}`;
  // Frames that a message quotes say nothing without the line above them.
  return own.slice(1).some((line) => !/^\s+at /.test(stripColors(line))) && opening(view) === opening(first)
    ? own.slice(1)
    : own;
}

function renderVariants({ same: [first], variants }: Section, style: Style): string[] {
  const linesOf = ({ error }: View) => renderEntries(error.entries, {}, style);
  const above = new Set(linesOf(first.view));
  function bodyOf(view: View): string[] {
    const frames = linesOf(view);
    // Its properties are among each test's particulars.
    const bare = { ...view, error: { ...view.error, properties: undefined } };
    return renderBody(bare, style, frames.every((line) => above.has(line)) ? [] : frames);
  }
  const marked = (test: Occurrence, words: string) =>
    renderTests([test], first, false, style).map((line, at) =>
      at === 0 ? `${line} ${style.colors.dim(words)}` : line,
    );
  // Two long messages may be cut to the same text. A list of differences stands for all that is left out of one.
  const sayingOf = ({ error }: View, body: string[]) => [error.differences ? '' : error.message, ...body].join('\n');
  let last = sayingOf(first.view, bodyOf(first.view));
  const lines = variants.flatMap(([one, ...others]) => {
    const body = bodyOf(one.view);
    const isAsAbove = last === (last = sayingOf(one.view, body));
    const [[name, ...particular], own] = [
      renderTests([one], first, false, style),
      withoutShared(body, one.view, first.view),
    ];
    const whole = name === undefined ? own : [name, ...indent(own), ...particular];
    return [
      ...(isAsAbove && name ? marked(one, AS_ABOVE) : whole),
      ...others.flatMap((other) => marked(other, AS_ABOVE)),
    ];
  });
  const count = variants.reduce((sum, tests) => sum + tests.length, 0);
  return count > 0 ? [`${plural(count, 'more failure')} at this line:`, ...indent(lines)] : [];
}

/** The message of an error that has had its report: whole if it is short, and else its first line. */
export function renderReminder(view: View, above: TestRef, style: Style): string[] {
  const { error } = view;
  const whole = renderMessage({ ...error, properties: undefined }, view, style).filter(hasText);
  const isShort = whole.length <= SHORT_MESSAGE;
  const root = causeChain(error).slice(1).at(-1);
  return [
    ...(isShort
      ? whole
      : [
          `${headline(error)} ${style.colors.dim(`(${plural(whole.length - 1, 'more line')}, as for ${titleOf(above, style)})`)}`,
        ]),
    ...(root && error.message ? [`${style.colors.dim('Caused by:')} ${headline(root)}`] : []),
  ];
}

/** Enough of a report for its file to be read alone. */
function renderRepeat({ test, view }: Occurrence, above: TestRef, style: Style): string[] {
  const { focus, trace } = view;
  const origin = faultOrigin(view);
  const places = trace === 'none' ? [] : [...(samePlace(origin, focus) ? [] : [origin]), focus];
  const entries = places.flatMap((frame) => (frame ? { type: 'frame' as const, frame } : []));
  const hasCaret = trace !== 'none' && hasOwnLine({ test, view });
  const isDrawn = focus && hasCaret && !view.isWithheld && isOwnCode(focus) && !focus.unmapped;
  const excerpt = isDrawn ? renderExcerpt(focus, style, 'line') : [];
  const note = hasCaret ? siteNote(view, style.project) : undefined;
  return paragraphs(
    renderReminder(view, above, style),
    [...(note ? [style.colors.yellow(note + (excerpt.length > 0 ? ':' : ''))] : []), ...excerpt],
    [...renderEntries(entries, {}, style), ...renderExample(view), ...particulars(view, style).flat()],
  );
}

/** A section without its header. */
export function renderSectionBody(section: Section, style: Style): string[] {
  const [{ view }] = section.same;
  if (section.during) return renderCommonError(section, section.during, style);
  const above = view.trace === 'full' ? undefined : section.repeats;
  const report = above ? renderRepeat(section.same[0], above, style) : renderDetails(view, style);
  return paragraphs(
    report,
    renderAsides(section.same[0], style),
    renderOthers(section.same, style),
    renderVariants(section, style),
  );
}

/** A file that does not compile for the same reason as an earlier one has nothing of its own to show. */
export const isBrokenAsAbove = (section: Section): section is Section & { repeats: TestRef } =>
  !!section.repeats &&
  section.same.length === 1 &&
  !!section.same[0].view.failure.brokenAt &&
  !hasOwnLine(section.same[0]) &&
  section.same[0].view.trace !== 'full';

export function renderSection(section: Section, style: Style): string[] {
  const [first, ...others] = section.same;
  const count = countTests(section.same);
  const header = renderHeader(first.test, section.during ? 1 : count, style);
  const remark = (text: string) => style.colors.dim(` (${text})`);
  if (isBrokenAsAbove(section)) return [header + remark(`the same error as ${titleOf(section.repeats, style)}`)];
  if (section.during) {
    const further = testsIn(section) - 1;
    const more = further > 0 ? remark(`and ${plural(further, 'more test')}`) : '';
    return paragraphs([header + more], indent(renderSectionBody(section, style)));
  }
  // Tests that failed in just the same way, as in a shared hook, have only their names to tell.
  if (count === 0 || others.some(({ view, asides }) => view !== first.view || asides || first.asides)) {
    return paragraphs([header], indent(renderSectionBody(section, style)));
  }
  const names = others.map(({ test }) => style.colors.dim(titleOf(test, style)));
  return paragraphs(
    [header, ...indent(names, style.colors.isColorSupported ? '       ' : '     ')],
    indent(renderSectionBody({ ...section, same: [first] }, style)),
  );
}
