import { environment } from '../base/host.js';
import type { Project } from '../source/project.js';
import { findDeclaration } from '../source/declaration.js';
import { isOwnCode, sameLine, type Frame, type RawFrame } from '../stack/frame.js';
import { parseFrames } from '../stack/parse.js';
import { indexOfMessage, splitStack } from '../stack/split.js';
import type { Readout } from '../failure/values.js';
import type { Waiting } from '../failure/waiting.js';
import { markCompilerFrames } from './compiler-frames.js';
import { drawDiff } from './diff.js';
import type { Failure, FailureError, TestRef } from '../failure/failure.js';
import { markUnmapped, unmappedNotes } from './fit.js';
import { withoutName } from './from-text.js';
import { refineFrame } from './refine.js';
import { factoryCalls, relatedLines, type Siblings } from './related.js';
import { siteInMessage } from './message-site.js';
import { callInTest, declarationAtTop, declaringCalls, inSameBody, siteAtLoad, siteInBody, type Site } from './site.js';
import { isNotAwaited, otherTestAt, strayNotes, unawaitedCall, type Unhandled } from './stray.js';
import { awaitsOf } from './stuck.js';
import { cutMessage, type Thrown } from '../failure/thrown.js';
import { timerNotes } from './timers.js';
import { chooseValues } from './values.js';
import { siteOfWait } from './wait-site.js';

/** What a runner's adapter knows about a failure besides the thrown value. */
export interface Circumstances {
  test?: TestRef;
  /** The file failed as it was compiled or loaded. */
  atLoad?: boolean;
  /** The stack is the runner's own record of where the test or hook was declared. */
  stackIsDeclaration?: boolean;
  /** Where the runner says that the test is declared. */
  declaration?: { line: number; column: number };
  /** The tests of its suite. */
  siblings?: () => Siblings | undefined;
  /** The stack at which the test was declared. */
  declaredAt?: string;
  /** The error has no frame of the test's, and is about its call of this method of `expect`. */
  aboutCall?: string;
  /** The matcher that made the error, where the runner tells. */
  matcher?: string;
  /** The error is an uncaught exception or an unhandled rejection, which the runner has put down to the test. */
  isStray?: boolean;
  /** The same, where the runner puts it down to no test. */
  unhandled?: Unhandled;
  timeoutMs?: number;
  inHook?: boolean;
  waiting?: Waiting;
  values?: Readout;
  /** `DEBUG_PRINT_LIMIT` is set in the test process. */
  hasDomLimit?: boolean;
  notes?: string[];
}

type Resolve = (frames: RawFrame[]) => Frame[];

/** What a stack's header says besides the name and message, such as the source line above Node's SyntaxError. */
function besidesMessage(header: string, { name, message }: Thrown): string {
  const at = message ? indexOfMessage(header, message.trimEnd()) : -1;
  if (at < 0) return message || header === name ? '' : withoutName(header);
  const above = header.slice(0, Math.max(header.lastIndexOf('\n', at - 2), 0));
  return [above, header.slice(at + message.length)].filter((text) => text.trim()).join('\n');
}

function buildError(thrown: Thrown, resolve: Resolve): FailureError {
  const { header, frames, rest, cut } = splitStack(thrown.stack ?? '', thrown.message);
  const extras = [besidesMessage(header, thrown), rest, cut ? `… ${cut} frames are left out` : ''];
  return {
    name: thrown.name,
    message: [thrown.message.trimEnd(), ...extras.map((text) => cutMessage(text))].filter(Boolean).join('\n'),
    diff: thrown.diff ?? (thrown.compared && drawDiff(thrown.compared)),
    properties: thrown.properties,
    frames: resolve(frames),
    trimmed: resolve(parseFrames(thrown.hidden ?? '')),
    call: thrown.call,
    cause: thrown.cause && buildError(thrown.cause, resolve),
    errors: thrown.errors?.map((member) => buildError(member, resolve)),
  };
}

/** A wrapper that a library made may have lost the test line that its cause, or every member, still has. */
function siteInNested({ cause, errors = [] }: FailureError, project: Project): Frame | undefined {
  if (cause) return siteInBody(cause.frames, project) ?? siteInNested(cause, project);
  const [first, ...others] = errors.map(({ frames }) => siteInBody(frames, project));
  return others.every((site) => sameLine(site, first)) ? first : undefined;
}

const known = (site: Frame | undefined, siteKind: Site['siteKind']): Site | undefined => site && { site, siteKind };

function mapFrames(error: FailureError, change: (frames: Frame[]) => Frame[]): FailureError {
  return {
    ...error,
    frames: change(error.frames),
    trimmed: change(error.trimmed),
    cause: error.cause && mapFrames(error.cause, change),
    errors: error.errors?.map((member) => mapFrames(member, change)),
  };
}

/** `declared` gives the test's declaration. */
function findSite(
  error: FailureError,
  given: Circumstances & { testFile?: string; declared: () => Frame | undefined },
  project: Project,
): Site | undefined {
  const { testFile, inHook, declared } = given;
  const declaration = () => (given.stackIsDeclaration ? error.frames.find(isOwnCode) : inHook ? undefined : declared());
  const waited = given.waiting && siteOfWait(given.waiting, { testFile, inHook, declaration }, project);
  if (given.stackIsDeclaration) return waited ?? known(declaration(), 'declaration');
  if (given.atLoad) {
    // Vitest wraps what a mock's factory throws in an error of the import.
    const loading = siteAtLoad([...(error.cause?.frames ?? []), ...error.frames], project);
    return known(loading, 'stack') ?? known(siteInMessage(error.message, project, testFile), 'message');
  }
  const site = siteInBody(error.frames, project);
  // A stack ends in an async function if nothing awaits that.
  const callee = { name: given.matcher ?? error.frames.findLast(isOwnCode)?.name, isMatcher: !!given.matcher };
  const call =
    !site && (given.isStray || given.unhandled) && known(unawaitedCall(callee, testFile, project), 'unawaited');
  if (call) return call;
  // An error that another test or hook made says nothing of where this one was, unless this one did not throw it.
  const isOwn = !waited || error.frames.some((frame) => inSameBody(frame, waited.site, project));
  if (site && (isOwn || given.isStray)) return known(site, 'stack');
  return (
    waited ??
    known(siteInNested(error, project), 'stack') ??
    known(given.aboutCall ? callInTest(given.aboutCall, declared(), project) : undefined, 'message') ??
    known(declarationAtTop(error.frames, project), 'declaration') ??
    known(error.frames.some(isOwnCode) ? undefined : declared(), 'declaration')
  );
}

function declarationOf({ test, declaration }: Circumstances, project: Project, testFile?: string): Frame | undefined {
  const source = testFile && test?.titles.length ? project.source(testFile) : undefined;
  const place = source && test && (declaration ?? findDeclaration(source, test.titles));
  return source && place && { file: source.file, ...place, kind: 'test' };
}

/** The one way from a thrown value's snapshot to a `Failure`. */
export function buildFailure(thrown: Thrown, circumstances: Circumstances, project: Project): Failure {
  const { test, timeoutMs, inHook, waiting, stackIsDeclaration } = circumstances;
  const testFile = test?.file && project.resolve(test.file);
  const place: Resolve = (frames) =>
    markCompilerFrames(
      frames.map((raw) => project.frame(raw, testFile)),
      project,
    );
  const read = buildError(thrown, place);
  const declaring = place(parseFrames(circumstances.declaredAt ?? ''));
  const [declaredAt] =
    stackIsDeclaration && !inHook ? read.frames : declaring.slice(0, 1).filter(({ kind }) => kind === 'test');
  const mark = markUnmapped(read, test?.titles ?? [], declaredAt, project);
  const error = mapFrames(read, (frames) => frames.map((frame) => refineFrame(mark(frame), project)));

  let declaration: [Frame | undefined] | undefined;
  const declared = () => (declaration ??= [declarationOf(circumstances, project, testFile)])[0];
  const mapped = mapFrames(error, (frames) => frames.filter((frame) => !frame.unmapped));
  const inTestFile = error.frames.filter((frame) => frame.kind === 'test');
  const probes = inTestFile.length > 0 ? inTestFile : declaredAt?.kind === 'test' ? [mark(declaredAt)] : [];
  const isUnmapped = probes.length > 0 && probes.every((frame) => frame.unmapped);
  const found = isUnmapped ? undefined : findSite(mapped, { ...circumstances, testFile, declared }, project);
  const otherTest =
    stackIsDeclaration || circumstances.atLoad
      ? undefined
      : otherTestAt(found?.siteKind === 'unawaited' ? [found.site] : mapped.frames, declared, test, project);
  const declaredBy = stackIsDeclaration
    ? declaringCalls(mapped.frames, project)
    : factoryCalls(declaring, found?.site, project).map((frame) => refineFrame(frame, project));
  if (stackIsDeclaration) {
    const site = timeoutMs !== undefined && found?.siteKind !== 'declaration' ? found?.site : undefined;
    const awaits =
      site && waiting ? awaitsOf(waiting, (frame) => inSameBody(frame, site, project), project, testFile) : [];
    const frames = awaits.filter((frame) => !sameLine(frame, site));
    Object.assign(error, { message: thrown.message }, !isUnmapped && { trimmed: error.frames, frames });
  }
  const { values } = circumstances;
  if (Array.isArray(values)) error.values = chooseValues(values, { error, ...found }, project);
  const tests = test ? [{ ...test, file: testFile }] : [];
  const related = relatedLines({ error, site: found?.site, tests }, circumstances.siblings, project);
  return {
    tests,
    ...(related.length > 0 && { related }),
    error,
    ...found,
    origin: error.frames.find(isOwnCode),
    ...(declaredBy.length > 0 && { declaredBy }),
    ...((circumstances.isStray || otherTest !== undefined) && { isStray: true }),
    ...((circumstances.hasDomLimit || environment('DEBUG_PRINT_LIMIT')) && { hasDomLimit: true }),
    ...(circumstances.atLoad && { atLoad: true, brokenAt: siteInMessage(error.message, project, testFile) }),
    timeoutMs,
    inHook,
    notes: [
      ...(circumstances.notes ?? []),
      ...strayNotes(
        circumstances,
        otherTest,
        (found?.siteKind === 'stack' || found?.siteKind === 'unawaited') && isNotAwaited(found.site, project),
      ),
      ...unmappedNotes(error, project),
      ...(timeoutMs !== undefined && waiting ? timerNotes(waiting, project) : []),
    ],
  };
}
