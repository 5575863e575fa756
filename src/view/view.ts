import { checkTrace, traceOverride } from '../options/check.js';
import type { Options, Trace } from '../options/options.js';
import type { Project } from '../source/project.js';
import { withoutAdvice } from './advice.js';
import { filterFrames, type TraceState } from './filter.js';
import { capFrames, foldRecursion, type TraceEntry } from './fold.js';
import { isOwnCode, locationOf, sameLine, samePlace, type Frame } from '../stack/frame.js';
import { compilePatterns, type FrameTest } from './patterns.js';
import type { Description, Failure, FailureError } from '../failure/failure.js';
import { describe } from './transform.js';

/** An error with the options applied: what is left to print. */
export interface ErrorView extends Description, Pick<FailureError, 'explained'> {
  entries: TraceEntry[];
  hidden: Frame[];
  /** The innermost frame of the user's own code that is listed. */
  origin?: Frame;
  cause?: ErrorView;
  errors?: ErrorView[];
}

export interface View {
  failure: Failure;
  trace: Trace;
  error: ErrorView;
  /** The same with all of the runner's advice, for the outputs that keep its words. */
  written: ErrorView;
  /** The frame that gets the excerpt and the caret: the site, or else the origin. */
  focus?: Frame;
  /** No frame is the user's, so the others are listed. */
  foreign: boolean;
  /** A `transform` is set, so the texts of `failure.error` must not print. */
  isRedacted?: boolean;
  /** It could not be applied, so `error` says why and has nothing of the failure but its site. */
  isWithheld?: boolean;
}

const DEFAULT_MAX_FRAMES = 20;
const SCHEDULER = /task_queues|internal\/timers|async_hooks|async_local_storage/;

export const framesOf = (entries: TraceEntry[]): Frame[] =>
  entries.flatMap((entry) => (entry.type === 'frame' ? entry.frame : []));

/** No test threw the error itself. Its site may be in a handler, which another line of the test set off. */
export const isUnhandled = ({ failure: { isStray, atLoad, tests } }: View): boolean =>
  !!isStray || (!atLoad && tests[0]?.titles.length === 0);

/** The stock reporters hide their own frames, chai's and Node's internal ones too, so nobody misses those. */
const isMissed = ({ kind, file, line, package: name }: Frame) =>
  kind === 'node'
    ? line !== undefined && !file.startsWith('node:internal/')
    : kind !== 'runner' && kind !== 'failsite' && name !== 'chai';

export const hiddenCount = ({ hidden, cause, errors = [] }: ErrorView): number =>
  [...errors, ...(cause ? [cause] : [])].reduce((sum, each) => sum + hiddenCount(each), hidden.filter(isMissed).length);

/**
 * The line to mend. A library's wrapper, such as the AggregateError of React's `act`, has no frame of the user's but the
 * test's line, so there it is the origin of what it wraps.
 */
export function faultOrigin({ error, failure: { site } }: View): Frame | undefined {
  let inner = error;
  while ((!inner.origin || sameLine(inner.origin, site)) && (inner.errors?.[0] ?? inner.cause)) {
    inner = inner.errors?.[0] ?? inner.cause ?? inner;
  }
  return inner.origin && !sameLine(inner.origin, site) ? inner.origin : error.origin;
}

/** With no frame of the user's, the ones that say most: a library's or Node's rather than the runner's. */
function foreignTest(frames: Frame[], hasSite: boolean): FrameTest {
  const isTelling = ({ kind, file, line }: Frame) =>
    kind === 'dependency' || (kind === 'node' && line !== undefined && !SCHEDULER.test(file));
  return hasSite || frames.some(isTelling) ? isTelling : () => true;
}

/** A callback written on its caller's line, as in `lines.map((line) => …)`, adds nothing to that line. */
const isInline = (frame: Frame, next?: TraceEntry): boolean =>
  isOwnCode(frame) &&
  !frame.name &&
  next?.type === 'frame' &&
  sameLine(frame, next.frame) &&
  !samePlace(frame, next.frame);

/** A list to read: with recursion folded, no line twice in a row, and at most `maxFrames` frames. */
export function shorten(entries: TraceEntry[], { maxFrames }: Options, site?: Frame): TraceEntry[] {
  const isSite = (entry?: TraceEntry) => entry?.type === 'frame' && samePlace(entry.frame, site);
  const folded = foldRecursion(
    entries.filter(
      (entry, at) => entry.type !== 'frame' || at === 0 || isSite(entry) || !isInline(entry.frame, entries[at + 1]),
    ),
  );
  const isAgain = (entry: TraceEntry, at: number) => {
    const above = folded[at - 1];
    const isOnItsLine = entry.type === 'frame' && above?.type === 'frame' && sameLine(entry.frame, above.frame);
    return isOnItsLine && (!isSite(entry) || isSite(above));
  };
  // A count of rounds refers to the frames above it, so those all stay.
  const hasRounds = folded.some(({ type }) => type === 'repeat');
  return capFrames(
    hasRounds ? folded : folded.filter((entry, at) => !isAgain(entry, at)),
    maxFrames ?? DEFAULT_MAX_FRAMES,
    site,
  );
}

/** Which frames `hide` and `keep` leave: by default the user's own. */
export function shownFrames({ hide, keep }: Pick<Options, 'hide' | 'keep'>, project: Project): FrameTest {
  const isHidden = compilePatterns(hide, project.root, project.packageName);
  const isKept = compilePatterns(keep, project.root, project.packageName);
  return (frame) => isKept(frame) || (isOwnCode(frame) && !isHidden(frame));
}

/** Applies `options` to failures. The function that it returns throws what the user's functions throw. */
export function createViewer(options: Options, project: Project): (failure: Failure) => View {
  const override = traceOverride();
  const isShown = shownFrames(options, project);

  return (failure) => {
    const asked = override ?? options.trace ?? 'user';
    const trace = typeof asked === 'function' ? checkTrace('the result of "trace"', asked(failure)) : asked;
    const { site, siteKind } = failure;
    const state: TraceState = { marks: new Set(), stopped: false };
    const foreign = !failure.origin && (!site || siteKind === 'declaration') && failure.error.frames.length > 0;

    function choose({ frames, trimmed }: FailureError, isOuter: boolean) {
      if (trace === 'full') {
        return { entries: [...trimmed, ...frames].map((frame): TraceEntry => ({ type: 'frame', frame })), hidden: [] };
      }
      // Node's loader says nothing of why a file did not load.
      const isLoader = failure.atLoad && frames.every(({ kind }) => kind === 'node');
      const isTelling = isOuter && foreign && !isLoader ? foreignTest(frames, site !== undefined) : () => false;
      const test = (frame: Frame) => isShown(frame) || samePlace(frame, site) || isTelling(frame);
      const { entries, hidden } = filterFrames(frames, test, options.filter, state);
      return { entries, hidden: [...trimmed, ...hidden] };
    }

    function narrow(entries: TraceEntry[], isOuter: boolean, listed: Set<string>): TraceEntry[] {
      const frames = framesOf(entries);
      const addsSite = isOuter && site && (siteKind !== 'stack' || !options.filter);
      const withSite: TraceEntry[] =
        addsSite && !frames.some((frame) => samePlace(frame, site))
          ? [...entries, { type: 'frame', frame: site }]
          : entries;
      if (trace === 'full') return foldRecursion(withSite);
      if (trace === 'user') {
        const isNew = (frame: Frame) => !listed.has(locationOf(frame)) && (isOuter || !sameLine(frame, site));
        return shorten(
          withSite.filter((entry) => entry.type !== 'frame' || isNew(entry.frame)),
          options,
          site,
        );
      }
      const only = site ?? frames[0];
      return trace === 'site' && isOuter && only ? [{ type: 'frame', frame: only }] : [];
    }

    function view(error: FailureError, listed: Set<string>): ErrorView {
      const isOuter = error === failure.error;
      const chosen = choose(error, isOuter);
      const entries = narrow(chosen.entries, isOuter, listed);
      const shown = new Set([...listed, ...framesOf(entries).map((frame) => locationOf(frame))]);
      const cause = options.causes === 'root-only' ? rootOf(error.cause) : error.cause;
      const candidates = framesOf(chosen.entries);
      return {
        ...describe(error, options.transform),
        explained: error.explained,
        entries,
        hidden: [...chosen.hidden, ...candidates.filter((frame) => !shown.has(locationOf(frame)))],
        origin: candidates.find(isOwnCode),
        errors: state.stopped ? undefined : error.errors?.map((member) => view(member, shown)),
        cause: state.stopped ? undefined : cause && view(cause, shown),
      };
    }

    const written = view(failure.error, new Set());
    const error = trace === 'full' ? written : withoutAdvice(written, site);
    return {
      failure,
      trace,
      error,
      written,
      focus: site ?? error.origin ?? failure.origin,
      foreign,
      isRedacted: !!options.transform,
    };
  };
}

function rootOf(error: FailureError | undefined): FailureError | undefined {
  return error?.cause ? rootOf(error.cause) : error;
}
