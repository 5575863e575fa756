// With a `transform` set, no text of a failure prints without having passed through it, whatever throws.
import { stripColors } from '../base/clean-text.js';
import { describeThrown } from '../failure/describe.js';
import type { Failure, FailureError, TestRef } from '../failure/failure.js';
import type { Options } from '../options/options.js';
import type { Project } from '../source/project.js';
import { isOwnCode, locationOf } from '../stack/frame.js';
import { splitStack } from '../stack/split.js';
import { textsOf, TransformError } from '../view/transform.js';
import { createViewer, type View } from '../view/view.js';

const LONGEST_REASON = 300;
/** A word counts as quoted if the text has this many of its letters in a row. */
const PIECE = 6;
/** These tell nothing, and most texts have them within some word. */
const SMALL_WORD = /^(?:a|an|and|at|be|for|in|is|it|no|not|of|on|or|the|to)$/;
const WORD = /[\p{L}\p{N}]+/gu;
const ESCAPE = /\\(?:[nrt]|[ux][\da-f]{2,4})|%[\da-f]{2}/g;

/** `message` with an ellipsis for whatever it may have taken from `text`, as `JSON.parse` does from its input. */
function withoutQuotes(message: string, text: string): string {
  const source = `${text}\n${stripColors(text)}`.toLowerCase();
  function isQuoted(word: string): boolean {
    const starts = Array.from({ length: Math.max(word.length - PIECE, 0) + 1 }, (_, at) => at);
    return starts.some((at) => source.includes(word.slice(at, at + PIECE)));
  }
  const isSafe = (token: string) =>
    token
      .replace(ESCAPE, ' ')
      .match(WORD)
      ?.every((word) => !isQuoted(word)) ?? !source.includes(token);
  const tokens = stripColors(message).slice(0, LONGEST_REASON).match(/\S+/g) ?? [];
  return tokens
    .map((token) => (SMALL_WORD.test(token) || isSafe(token.toLowerCase()) ? token : '…'))
    .join(' ')
    .replace(/…(?: …)+/g, '…');
}

function textOf(error: FailureError): string {
  const { name, message, diff, call, properties, values, differences = [], cause, errors = [] } = error;
  const fields = [
    ...[properties, values].flatMap((record) => Object.entries(record ?? {}).flat()),
    ...differences.flatMap(textsOf),
  ];
  return [name, message, diff, call, ...fields, cause && textOf(cause), ...errors.map(textOf)].join('\n');
}

/** What was thrown while `text` was being formatted, and from which line of the user's. */
function reasonFor(fault: unknown, text: string, project: Project): string {
  const { name, message, stack = '' } = describeThrown(fault);
  const kind = /^[A-Za-z]*Error$/.test(name) ? name : withoutQuotes(name, text);
  const frames = splitStack(stack, message).frames.map((frame) => project.frame(frame));
  // Below our own frames is the caller of the report. A config that was bundled in order to load is gone by now.
  const place = frames.find((frame) => frame.kind === 'failsite' || (isOwnCode(frame) && project.source(frame.file)));
  const words = [kind, withoutQuotes(message, text)].filter(Boolean).join(': ');
  return place && isOwnCode(place) ? `${words} (${locationOf(place, project.relative(place.file))})` : words;
}

/** A view of the site alone, which says that formatting the failure threw `fault`. */
export function withheldView(failure: Failure, fault: unknown, project: Project): View {
  const { tests, error, site, siteKind, origin, isStray, atLoad } = failure;
  const [culprit, thrown] = fault instanceof TransformError ? ['transform', fault.cause] : ['failsite', fault];
  const message = `Text withheld, as ${culprit} failed: ${reasonFor(thrown, textOf(error), project)}`;
  const focus = site ?? origin;
  const shown: View['error'] = {
    name: '',
    message,
    entries: focus ? [{ type: 'frame', frame: focus }] : [],
    hidden: [],
  };
  return {
    // The error is still needed to tell one fault from another.
    failure: { tests, error, site, siteKind, origin, isStray, atLoad, notes: [] },
    trace: 'site',
    error: shown,
    written: shown,
    focus,
    foreign: false,
    isRedacted: true,
    isWithheld: true,
  };
}

/** The same for an error that could not be read, of which only the runner's `text` is known. */
export function withheldText(tests: TestRef[], text: string, fault: unknown, project: Project): View {
  const error = { name: '', message: text, frames: [], trimmed: [] };
  return withheldView({ tests, error, notes: [] }, fault, project);
}

/** `createViewer`, except that with a `transform` it gives a view that is safe to print where that would throw. */
export function createRedactingViewer(options: Options, project: Project): (failure: Failure) => View {
  const viewOf = createViewer(options, project);
  if (!options.transform) return viewOf;
  const trace = typeof options.trace === 'function' ? undefined : options.trace;
  const plainViewOf = createViewer({ ...options, filter: undefined, trace }, project);

  function viewDespiteOthers(failure: Failure): View {
    try {
      return viewOf(failure);
    } catch (fault) {
      if (fault instanceof TransformError) throw fault;
      const note = `failsite: filter and trace are set aside, as one threw ${reasonFor(fault, textOf(failure.error), project)}`;
      return plainViewOf({ ...failure, notes: [...failure.notes, note] });
    }
  }

  return (failure) => {
    try {
      return viewDespiteOthers(failure);
    } catch (fault) {
      return withheldView(failure, fault, project);
    }
  };
}
