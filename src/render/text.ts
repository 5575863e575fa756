import type { ErrorView, View } from '../view/view.js';
import { sameLine, type Frame } from '../stack/frame.js';
import { stripColors } from '../base/clean-text.js';
import { renderExcerpt } from './excerpt.js';
import { isListed, markOrigin, renderEntries, type Marked } from './frames.js';
import { renderCall, renderMessage, renderNotes, renderValues } from './message.js';
import { siteNote } from './site-note.js';
import { indent, paragraphs, placeOf, type Style } from './style.js';

// Compilers draw an excerpt of their own in a syntax error's message.
const HAS_EXCERPT = /\d+.{0,12}[|│]|^ *[~^]+$/m;

const NOT_TO_THROW = /^(?:Got unwanted |.{0,300} to not throw )/;

export function causeChain(error: ErrorView): ErrorView[] {
  const chain = [];
  for (let link: ErrorView | undefined = error; link; link = link.cause) chain.push(link);
  return chain;
}

export function labelled(label: string, [first = '', ...rest]: string[], { colors }: Style): string[] {
  return [`${colors.dim(label)} ${first}`, ...indent(rest)];
}

function renderMembers({ errors = [], name }: ErrorView, view: View, style: Style): string[] {
  const label = (at: number) => (name === 'SuppressedError' && at === 1 ? 'Suppressed:' : `[${at + 1}]`);
  const framesOf = (member?: ErrorView) => renderEntries(member?.entries ?? [], {}, style).join();
  return errors.flatMap((member, at) => {
    const isAsAbove =
      view.trace !== 'full' && member.entries.length > 0 && framesOf(member) === framesOf(errors[at - 1]);
    const [first = '', ...rest] = renderChain(isAsAbove ? { ...member, entries: [] } : member, view, style);
    return labelled(
      label(at),
      [isAsAbove ? `${first} ${style.colors.dim('(at the same place)')}` : first, ...rest],
      style,
    );
  });
}

/** A cause or a member: a few lines, without an excerpt unless one is `marked`. */
function renderNested(error: ErrorView, view: View, style: Style, marked?: Marked): string[] {
  const isQuoted = !error.cause && !sameLine(error.origin, view.error.origin);
  return [
    ...renderMessage(error, view, style),
    ...renderCall(error, style),
    ...renderEntries(error.entries, marked ?? (isQuoted ? { quoted: error.origin } : {}), style),
    ...renderMembers(error, view, style),
  ];
}

export function renderChain(error: ErrorView, view: View, style: Style, marked?: Marked): string[] {
  return causeChain(error).flatMap((link, at) => {
    const lines = renderNested(link, view, style, at === 0 ? marked : undefined);
    return at === 0 ? lines : labelled('Caused by:', lines, style);
  });
}

const RELATED_LABELS = { row: 'with the row at', snapshot: 'the snapshot is at' };

/** Of the calls through which a function of the user's declared the test, the one in its file tells most. */
export function declaringCallsOf({ failure: { declaredBy = [] }, trace }: View): Frame[] {
  const telling = declaredBy.find(({ kind }) => kind === 'test') ?? declaredBy.at(-1);
  return trace === 'full' ? declaredBy : trace === 'user' && telling ? [telling] : [];
}

/** The table's row, the stored snapshot, and the calls through which a function of the user's declared the test. */
export function renderRelated(view: View, style: Style): string[] {
  const {
    failure: { related = [] },
    trace,
  } = view;
  const line = (label: string, frame: Frame) =>
    `${style.colors.dim(label)} ${style.colors.cyan(placeOf(frame, style))}`;
  return [
    ...(trace === 'none' ? [] : related).map(({ kind, frame }) => line(RELATED_LABELS[kind], frame)),
    ...declaringCallsOf(view).map((frame) => line('declared through the call at', frame)),
  ];
}

/** Where it happened: what the marked line is, the excerpt, and the frames. */
export function renderPlace(view: View, style: Style): string[] {
  const { failure, error, focus, trace } = view;
  const notes = renderNotes(view, style);
  if (trace === 'none') return notes;
  // The source may spell out the very text that is withheld.
  if (view.isWithheld) return renderEntries(error.entries, {}, style);
  const note = siteNote(view, style.project);
  const isDrawn = failure.siteKind === 'message' && HAS_EXCERPT.test(stripColors(error.message));
  const { origin } = error;
  const isApart = !style.isOriginKnown && isListed(origin, error.entries) && !sameLine(origin, focus);
  // Where the origin has an excerpt, that is the code to read. The lines above a declaration are another test's.
  const kind = isApart || failure.siteKind === 'declaration' ? 'line' : 'site';
  const excerpt = focus && !isDrawn && !focus.unmapped ? renderExcerpt(focus, style, kind) : [];
  const isInExcerpt = excerpt.length > 0 && sameLine(origin, focus);
  return paragraphs(
    [
      ...(note ? [style.colors.yellow(`${note}${excerpt.length > 0 || view.foreign ? ':' : ''}`)] : []),
      ...excerpt,
      ...renderValues(view, style),
    ],
    [
      ...renderCall(error, style),
      ...renderEntries(error.entries, isInExcerpt ? {} : markOrigin(origin, style), style),
      ...renderRelated(view, style),
    ],
    notes,
  );
}

/** A failure without its header. `place` stands between the message and the causes. */
export function renderBody(view: View, style: Style, place = renderPlace(view, style)): string[] {
  const { error } = view;
  const causes = causeChain(error).slice(1);
  const root = causes.at(-1);
  const members = renderMembers(error, view, style);
  // Where an assertion only says that something was thrown, the code to read is that which threw.
  const markOf = (cause: ErrorView) =>
    cause === root && NOT_TO_THROW.test(error.message) && !sameLine(cause.origin, view.focus)
      ? { drawn: cause.origin }
      : undefined;
  if (!root || (style.causes ?? 'outer-first') === 'outer-first') {
    const chain = causes.flatMap((cause) =>
      labelled('Caused by:', renderNested(cause, view, style, markOf(cause)), style),
    );
    return paragraphs(renderMessage(error, view, style), place, members, chain);
  }
  const rootFrames = renderEntries(root.entries, { quoted: root.origin }, style);
  const opening = [...renderMessage(root, view, style), ...rootFrames, ...renderMembers(root, view, style)];
  if (style.causes === 'root-only') return paragraphs(opening, place);
  const wrappers = [...causes.slice(0, -1).reverse(), { ...error, entries: [], call: undefined }];
  const chain = wrappers.flatMap((link) => labelled('Wrapped by:', renderNested(link, view, style), style));
  return paragraphs(opening, chain, place);
}
