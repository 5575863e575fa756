import { environment } from '../base/host.js';
import type { Failure, FailureError } from '../failure/failure.js';
import { cutMessage, type Thrown } from '../failure/thrown.js';
import { declarationOfBody, findDeclaration } from '../source/declaration.js';
import type { Project } from '../source/project.js';
import { isOwnCode, sameLine, type Frame, type RawFrame } from '../stack/frame.js';
import { parseFrames } from '../stack/parse.js';
import { indexOfMessage, splitStack } from '../stack/split.js';
import type { Circumstances } from './circumstances.js';
import { markCompilerFrames } from './compiler-frames.js';
import { drawDiff } from './diff.js';
import { findSite } from './find-site.js';
import { markUnmapped, unmappedNotes } from './fit.js';
import { withoutName } from './from-text.js';
import { siteInMessage } from './message-site.js';
import { refineFrame } from './refine.js';
import { factoryCalls, relatedLines } from './related.js';
import { declaringCalls, inSameBody } from './site.js';
import { isNotAwaited, otherTestAt, strayNotes } from './stray.js';
import { awaitsOf } from './stuck.js';
import { timerNotes } from './timers.js';
import { chooseValues, couldHaveValues } from './values.js';

type Resolve = (frames: RawFrame[]) => Frame[];

/** What a stack's header says besides the name and message, such as the source line above Node's SyntaxError. */
function besidesMessage(header: string, { name, message }: Thrown): string {
  const at = message ? indexOfMessage(header, message.trimEnd()) : -1;
  if (at < 0) return message || header === name ? '' : withoutName(header);
  const above = header.slice(0, Math.max(header.lastIndexOf('\n', at - 2), 0)).trimEnd();
  return [above, header.slice(at + message.length)].filter((text) => text.trim()).join('\n');
}

/** White space at the end of a diff's last line stays, since it may be what differs. */
function withoutBlankEnd(message: string): string {
  const trimmed = message.trimEnd();
  const isChange = /^[-+] /.test(trimmed.slice(trimmed.lastIndexOf('\n') + 1));
  return isChange ? trimmed + (message.slice(trimmed.length).split('\n', 1)[0] ?? '') : trimmed;
}

function buildError(thrown: Thrown, resolve: Resolve): FailureError {
  const { header, frames, rest, cut } = splitStack(thrown.stack ?? '', thrown.message);
  const { differences, ...explained } = thrown.explanation ?? { count: 0 };
  const extras = [besidesMessage(header, thrown), rest, cut ? `… ${cut} frames are left out` : ''];
  return {
    name: thrown.name,
    message: [withoutBlankEnd(thrown.message), ...extras.map((text) => cutMessage(text))].filter(Boolean).join('\n'),
    diff: thrown.diff ?? (thrown.compared && drawDiff(thrown.compared)),
    ...(differences && { differences, explained }),
    properties: thrown.properties,
    frames: resolve(frames),
    trimmed: resolve(parseFrames(thrown.hidden ?? '')),
    call: thrown.call,
    cause: thrown.cause && buildError(thrown.cause, resolve),
    errors: thrown.errors?.map((member) => buildError(member, resolve)),
  };
}

function mapFrames(error: FailureError, change: (frames: Frame[]) => Frame[]): FailureError {
  return {
    ...error,
    frames: change(error.frames),
    trimmed: change(error.trimmed),
    cause: error.cause && mapFrames(error.cause, change),
    errors: error.errors?.map((member) => mapFrames(member, change)),
  };
}

function declarationOf(given: Circumstances, project: Project, testFile?: string): Frame | undefined {
  const { test, declaration, unmappedDeclaration, bodyText } = given;
  const source = testFile && (test?.titles.length || bodyText) ? project.source(testFile) : undefined;
  const place =
    source &&
    test &&
    (bodyText
      ? declarationOfBody(source, bodyText)
      : (declaration ?? findDeclaration(source, test.titles, unmappedDeclaration)));
  return source && place && { file: source.file, ...place, kind: 'test' };
}

/** The one way from a thrown value's snapshot to a `Failure`. */
export function buildFailure(thrown: Thrown, circumstances: Circumstances, project: Project): Failure {
  const { test, timeoutMs, inHook, waiting, stackIsDeclaration, follows } = circumstances;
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
  const found =
    isUnmapped || circumstances.neverStarted
      ? undefined
      : findSite(mapped, { ...circumstances, testFile, declared }, project);
  const otherTest =
    stackIsDeclaration || circumstances.atLoad
      ? undefined
      : otherTestAt(found?.siteKind === 'message' ? [found.site] : mapped.frames, declared, test, project);
  // An assertion in a callback is uncaught too, but is the usual way to fail for a test that takes `done`.
  const isOwnAssertion = circumstances.takesDone && error.name === 'AssertionError' && found?.siteKind === 'stack';
  const isStray = circumstances.isStray && !isOwnAssertion;
  const callers = stackIsDeclaration ? declaringCalls(mapped.frames, project) : [];
  const declaredBy =
    callers.length > 0
      ? callers
      : factoryCalls(declaring, found?.site, project).map((frame) => refineFrame(frame, project));
  const isStuck = timeoutMs !== undefined || (circumstances.isCancelled && !circumstances.neverStarted);
  if (stackIsDeclaration) {
    const site = isStuck && found?.siteKind !== 'declaration' ? found?.site : undefined;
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
    ...((isStray || otherTest !== undefined) && { isStray: true }),
    ...((circumstances.hasDomLimit || environment('DEBUG_PRINT_LIMIT')) && { hasDomLimit: true }),
    ...(circumstances.atLoad && { atLoad: true, brokenAt: siteInMessage(error.message, project, testFile) }),
    ...(circumstances.neverStarted && { neverStarted: true }),
    ...(follows !== undefined && { follows }),
    ...(values === 'unread' && couldHaveValues(error, project) && { hasUnreadValues: true }),
    timeoutMs,
    inHook,
    notes: [
      ...(circumstances.notes ?? []),
      ...(circumstances.neverStarted ? ['The test never started.'] : []),
      ...(circumstances.takesDone && timeoutMs !== undefined ? ['Its `done` callback was not called in time.'] : []),
      ...strayNotes(
        { ...circumstances, isStray },
        otherTest,
        (found?.siteKind === 'stack' || found?.siteKind === 'message') && isNotAwaited(found.site, project),
      ),
      ...unmappedNotes(error, project),
      ...(isStuck && waiting ? timerNotes(waiting, project) : []),
    ],
  };
}
