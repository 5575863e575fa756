import { isFile } from '../host.js';
import type { Project } from '../project.js';
import { findDeclaration } from '../source/declaration.js';
import { withoutAsyncHelpers } from '../stack/async-helpers.js';
import { isOwnCode, sameLine, stackLine, type Frame, type RawFrame } from '../stack/frame.js';
import { parseFrames } from '../stack/parse.js';
import { isAbsolute } from '../stack/paths.js';
import { indexOfMessage, splitStack } from '../stack/split.js';
import type { Waiting } from '../track/waiting.js';
import { drawDiff } from './diff.js';
import type { Failure, FailureError, TestRef } from './failure.js';
import { refineFrame } from './refine.js';
import { siteInMessage } from './message-site.js';
import { declarationAtTop, inSameBody, siteAtLoad, siteInBody, type Site } from './site.js';
import { cutMessage, type Thrown } from './thrown.js';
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
  timeoutMs?: number;
  inHook?: boolean;
  waiting?: Waiting;
  notes?: string[];
}

type Resolve = (frames: RawFrame[]) => Frame[];

const NAMED = /^([\w$.]*(?:Error|Exception))(?: \[\w+\])?(?::(?: |\n|$)|$)/;

/** A `Thrown` from the text of a stack alone, for runners that send no more than that. */
export function thrownFromText(text: string): Thrown {
  const { header, frames } = splitStack(text);
  // A frame that ends the message cannot be told from the stack's first, except that its file is not here.
  const isForeign = ({ file }: RawFrame) => isAbsolute(file) && !file.includes('.zip/') && !isFile(file);
  const own = frames.findIndex((frame) => !isForeign(frame));
  const quoted = frames.slice(0, Math.max(own, 0)).map(stackLine);
  const whole = [header, ...(text.includes(quoted.join('\n')) ? quoted : [])].join('\n');
  const [prefix = '', name = ''] = NAMED.exec(whole) ?? [];
  return { name, message: cutMessage(whole.slice(prefix.length)), stack: text };
}

/** What a stack's header says besides the name and message, such as the source line above Node's SyntaxError. */
function besidesMessage(header: string, { name, message }: Thrown): string {
  const at = message ? indexOfMessage(header, message.trimEnd()) : -1;
  if (at < 0) return message || header === name ? '' : header.replace(NAMED, '');
  const above = header.slice(0, Math.max(header.lastIndexOf('\n', at - 2), 0));
  return [above, header.slice(at + message.length)].filter((text) => text.trim()).join('\n');
}

function buildError(thrown: Thrown, resolve: Resolve): FailureError {
  const { header, frames, rest, cut } = splitStack(thrown.stack ?? '', thrown.message);
  const extras = [besidesMessage(header, thrown), rest, cut ? `… ${cut} frames are left out` : ''];
  return {
    name: thrown.name,
    message: [thrown.message.trimEnd(), ...extras.map(cutMessage)].filter(Boolean).join('\n'),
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

function findSite(error: FailureError, given: Circumstances, project: Project, testFile?: string): Site | undefined {
  const declaration = () => {
    if (given.stackIsDeclaration) return error.frames.find(isOwnCode);
    return given.inHook ? undefined : declarationOf(given, project, testFile);
  };
  const waited = given.waiting && siteOfWait(given.waiting, { testFile, inHook: given.inHook, declaration }, project);
  if (given.stackIsDeclaration) return waited;
  if (given.atLoad) {
    const loading = siteAtLoad(error.frames, project);
    return known(loading, 'stack') ?? known(siteInMessage(error.message, project, testFile), 'message');
  }
  const site = siteInBody(error.frames, project);
  // An error that another test or hook made says nothing of where this one was.
  if (site && (!waited || inSameBody(site, waited.site, project))) return known(site, 'stack');
  return (
    waited ??
    known(siteInNested(error, project), 'stack') ??
    known(declarationAtTop(error.frames, project), 'declaration')
  );
}

function declarationOf({ test, declaration }: Circumstances, project: Project, testFile?: string): Frame | undefined {
  const source = testFile && test?.titles.length ? project.source(testFile) : undefined;
  const place = source && test && (declaration ?? findDeclaration(source, test.titles));
  return source && place && { file: source.file, ...place, kind: 'test' };
}

/** The one way from a thrown value's snapshot to a `Failure`. */
export function buildFailure(thrown: Thrown, circumstances: Circumstances, project: Project): Failure {
  const { test, timeoutMs, inHook, waiting } = circumstances;
  const testFile = test?.file && project.resolve(test.file);
  const error = buildError(thrown, (frames) =>
    withoutAsyncHelpers(frames).map((raw) => refineFrame(project.frame(raw, testFile), project)),
  );
  let found = findSite(error, circumstances, project, testFile);
  if (circumstances.stackIsDeclaration) {
    found ??= known(error.frames.find(isOwnCode), 'declaration');
    Object.assign(error, { message: thrown.message, trimmed: error.frames, frames: [] });
  }
  const origin = error.frames.find(isOwnCode);
  if (!origin) found ??= known(declarationOf(circumstances, project, testFile), 'declaration');
  const notes = [...(circumstances.notes ?? [])];
  if (timeoutMs !== undefined && waiting?.fakeTimers) {
    const pending = waiting.fakeTimers === 1 ? '1 timer is' : `${waiting.fakeTimers} timers are`;
    notes.push(`Fake timers are on, and ${pending} pending: advance them, or use real timers.`);
  }
  return { tests: test ? [{ ...test, file: testFile }] : [], error, ...found, origin, timeoutMs, inHook, notes };
}
