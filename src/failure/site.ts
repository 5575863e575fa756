import type { Project } from '../project.js';
import type { Call } from '../source/calls.js';
import { enclosingName } from '../source/names.js';
import { isOwnCode, type Frame } from '../stack/frame.js';
import type { Failure } from './failure.js';

export type Site = Required<Pick<Failure, 'site' | 'siteKind'>>;

const callsAround = (frame: Frame, project: Project): Call[] =>
  (isOwnCode(frame) && project.source(frame.file)?.callsAround(frame)) || [];

/** The test or hook call whose body holds `frame`. */
export function bodyOf(frame: Frame, project: Project): Call | undefined {
  const calls = callsAround(frame, project);
  const body = calls.findLast(({ kind }) => kind === 'test' || kind === 'hook');
  if (body || frame.kind !== 'test') return body;
  // A custom call around other tests is a suite, and a frame directly in it is in some helper.
  const [inner] = calls;
  if (inner?.kind !== 'custom') return undefined;
  const all = project.source(frame.file)?.calls ?? [];
  const next = all[all.indexOf(inner) + 1];
  const holdsTests = next && next.kind !== 'custom' && next.callee.start < (inner.paren.partner?.start ?? 0);
  return holdsTests ? undefined : inner;
}

/** Whether two frames are in the body of the same test or hook. */
export function inSameBody(a: Frame, b: Frame, project: Project): boolean {
  return a.file === b.file && bodyOf(a, project)?.paren.start === bodyOf(b, project)?.paren.start;
}

/** A body that is passed by name, as in `beforeEach(reset)`, is known by that name. */
function isNamedBody(frame: Frame, project: Project): boolean {
  const token = project.source(frame.file)?.tokenAt(frame);
  const name = (token && enclosingName(token)) ?? '';
  return !!project.source(frame.file)?.calls.some((call) => call.kind !== 'suite' && call.references.includes(name));
}

/** The innermost frame within the outermost test or hook body on the stack. */
export function siteInBody(frames: Frame[], project: Project): Frame | undefined {
  const outermost = frames.findLast((frame) => bodyOf(frame, project));
  if (outermost) return frames.find((frame) => inSameBody(frame, outermost, project));
  const inTestFile = frames.findLast((frame) => frame.kind === 'test');
  return inTestFile && (!project.source(inTestFile.file) || isNamedBody(inTestFile, project)) ? inTestFile : undefined;
}

/** The line of the test file that ran as it loaded: at the top level, or in the `describe` called from there. */
export function siteAtLoad(frames: Frame[], project: Project): Frame | undefined {
  const depth = (frame: Frame) => callsAround(frame, project).length;
  let site: Frame | undefined;
  for (const frame of frames.filter(({ kind }) => kind === 'test').reverse()) {
    if (site && depth(frame) <= depth(site)) break;
    site = frame;
  }
  return site;
}

/** The test or hook call whose name, rather than its arguments, is at `frame`. */
export function callDeclaredAt(frame: Frame, project: Project): Call | undefined {
  const source = project.source(frame.file);
  const at = source?.tokenAt(frame)?.start ?? -1;
  return source?.calls.find(({ kind, callee, paren }) => kind !== 'suite' && callee.start <= at && at <= paren.start);
}

/** Jest reports some mistakes, such as a `test.failing` that passes, with the stack of the test's declaration. */
export function declarationAtTop(frames: Frame[], project: Project): Frame | undefined {
  const top = frames.find(isOwnCode);
  return top?.kind === 'test' && callDeclaredAt(top, project) ? top : undefined;
}
