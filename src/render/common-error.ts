// Tests that failed after the same logged or unhandled error. We know that it came during each, and say no more than that.
import { oneLine } from '../base/clean-text.js';
import { displayWidth } from '../base/width.js';
import { sameLine } from '../stack/frame.js';
import type { Aside, Occurrence, Section } from '../view/section.js';
import { faultOrigin } from '../view/view.js';
import { renderAsides } from './asides.js';
import { renderEntries } from './frames.js';
import { gistOf } from './gist.js';
import { headline } from './message.js';
import { placeIn } from './site-note.js';
import { indent, paragraphs, placeOf, plural, titleOf, type Style } from './style.js';
import { renderChain } from './text.js';

function renderTests(tests: Occurrence[], { fault }: Aside, style: Style): string[] {
  const places = tests.map(({ view }) => placeIn(view, style));
  const width = places.reduce((most, place) => Math.max(most, displayWidth(place)), 0);
  return tests.flatMap(({ test, view, asides = [] }, at) => {
    const [place = '', origin] = [places[at], faultOrigin(view)];
    const name = place && view.focus?.file === test.file ? oneLine(test.titles.join(' › ')) : titleOf(test, style);
    const from = place && origin && !sameLine(origin, view.focus) ? ` (at ${placeOf(origin, style)})` : '';
    const start = place && style.colors.cyan(place) + ' '.repeat(style.isCompact ? 1 : width - displayWidth(place) + 2);
    const others = asides.filter((aside) => aside.fault !== fault);
    const rest = renderAsides({ test, view, asides: others }, style, at > 0 ? tests[0]?.asides : []);
    return [`${start}${name}: ${gistOf(view.error)}${from}`, ...indent(rest)];
  });
}

/** Errors that came after a test's own, as from a hook that checks the log. Those in the same words share a line. */
function renderLater(later: Occurrence[], style: Style): string[] {
  const counts = new Map<string, number>();
  for (const { view } of later) {
    const text = [placeIn(view, style), gistOf(view.error)].filter(Boolean).join(': ');
    counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  return [...counts].map(([text, count]) => `${style.colors.dim(`Then, in ${plural(count, 'test')}:`)} ${text}`);
}

export function renderCommonError({ same, repeats }: Section, during: Aside, style: Style): string[] {
  const firstOf = new Map(same.toReversed().map((each) => [each.test, each]));
  const { dim, yellow } = style.colors;
  const { error, trace } = during.view;
  const { origin } = error;
  const label = `${during.kind === 'logged' ? 'Logged' : 'Unhandled'} during ${firstOf.size > 1 ? 'each of these tests' : 'this test'}:`;
  // The test's own frames are those of the first test alone.
  const entries = error.entries.filter(
    (entry) => entry.type !== 'frame' || entry.frame.kind !== 'test' || entry.frame === origin,
  );
  const place = origin && trace !== 'none' ? renderEntries([{ type: 'frame', frame: origin }], {}, style) : [];
  const report = repeats
    ? [`${headline(error)} ${dim('(as above)')}`, ...place]
    : renderChain({ ...error, entries }, during.view, style, style.isCompact ? {} : { drawn: origin }).filter(Boolean);
  const isFirst = (each: Occurrence) => firstOf.get(each.test) === each;
  const tests = [
    ...renderTests(same.filter(isFirst), during, style),
    ...renderLater(
      same.filter((each) => !isFirst(each)),
      style,
    ),
    ...(repeats ? [] : [dim("FAILSITE_TRACE=full shows each test's own report.")]),
  ];
  return style.isCompact ? [label, ...report, ...tests] : paragraphs([yellow(label), ...report], tests);
}
