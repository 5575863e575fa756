// Other errors that print within a test's report.
import type { Aside } from '../view/section.js';
import { renderEntries } from './frames.js';
import { headline, renderMessage, renderNotes } from './message.js';
import { placeOf, type Style } from './style.js';
import { labelled, renderChain } from './text.js';

const LABELS = { sequel: 'Then', stray: 'Unhandled during the test', logged: 'Logged during the test' };

function linesOf({ kind, view }: Aside, style: Style): string[] {
  const { error, trace } = view;
  if (kind === 'sequel') return [renderMessage(error, view, style).filter(Boolean).join(': ')];
  if (kind === 'stray') {
    // The label says that nothing caught it, and when. Only a note that ties it to a test's line adds to that.
    const notes = view.failure.site ? renderNotes(view, style) : [];
    return [...renderChain(error, view, style).filter(Boolean), ...notes];
  }
  const origin = error.origin && trace !== 'none' ? [{ type: 'frame' as const, frame: error.origin }] : [];
  return [headline(error), ...renderEntries(origin, {}, style)];
}

/** Those that are among `above` have printed for an earlier test of the section, and are only named. */
export function renderAsides(asides: Aside[] = [], style: Style, above: Aside[] = []): string[] {
  return asides.flatMap((aside) => {
    const { kind, view, times } = aside;
    const lines = linesOf(aside, style);
    const isAbove =
      kind !== 'sequel' && above.some((other) => other.kind === kind && linesOf(other, style).join() === lines.join());
    const place = kind === 'sequel' && view.trace !== 'none' && view.focus ? ` at ${placeOf(view.focus, style)}` : '';
    return labelled(
      `${LABELS[kind]}${place}${times > 1 ? `, ${times} times` : ''}:`,
      isAbove ? ['the same error'] : lines,
      style,
    );
  });
}
