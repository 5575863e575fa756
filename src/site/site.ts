import type { Project } from '../source/project.js';
import { isInCallee, passes, type Call } from '../source/calls.js';
import { calleeName, callTaking, propertyName } from '../source/chains.js';
import { writtenTitle } from '../source/declaration.js';
import { enclosingName } from '../source/names.js';
import { ancestorsOf, endOf, isMember, nodesIn, startOf } from '../source/tree.js';
import { isOwnCode, type Frame } from '../stack/frame.js';
import type { Failure } from '../failure/failure.js';

export type Site = Required<Pick<Failure, 'site' | 'siteKind'>>;

const MOCKS = /^(?:mock|doMock|unstable_mockModule|hoisted)$/;

const callsAround = (frame: Frame, project: Project): Call[] =>
  (isOwnCode(frame) && project.source(frame.file)?.callsAround(frame)) || [];

/** The test or hook call whose body holds `frame`. */
export function bodyOf(frame: Frame, project: Project): Call | undefined {
  const calls = callsAround(frame, project);
  // Under node:test a test may be within another. Any other call in a test, such as `test.step`, is part of it.
  const subtest = calls.find(({ kind, node }) => kind === 'test' && /^(?:test|it)$/.test(calleeName(node) ?? ''));
  const body = subtest ?? calls.findLast(({ kind }) => kind === 'test' || kind === 'hook');
  if (body || frame.kind !== 'test') return body;
  // A custom call around other tests is a suite, and a frame directly in it is in some helper.
  const [inner] = calls;
  if (inner?.kind !== 'custom') return undefined;
  const all = project.source(frame.file)?.calls ?? [];
  const next = all[all.indexOf(inner) + 1];
  const holdsTests = next && next.kind !== 'custom' && startOf(next.node) < endOf(inner.node);
  return holdsTests ? undefined : inner;
}

/** Whether two frames are in the body of the same test or hook. */
export function inSameBody(a: Frame, b: Frame, project: Project): boolean {
  return a.file === b.file && bodyOf(a, project)?.paren === bodyOf(b, project)?.paren;
}

/** A body that is passed by name, as in `beforeEach(reset)`, is known by that name. */
function isNamedBody(frame: Frame, project: Project): boolean {
  const source = project.source(frame.file);
  const name = enclosingName(source?.nodeAt(frame));
  return !!source?.calls.some((call) => passes(call, name));
}

/** Whether `body` is of a test whose title is handed to it, as in `const dbTest = (title, run) => test(title, …)`. */
export const mayWrap = (body: Call | undefined): boolean => body?.kind === 'test' && writtenTitle(body) === undefined;

/** The innermost frame within the outermost test or hook body on the stack, or within the body that one wraps. */
export function siteInBody(frames: Frame[], project: Project): Frame | undefined {
  const last = frames.findLast((frame) => bodyOf(frame, project));
  const isWrapped = (frame: Frame) => {
    const body = bodyOf(frame, project);
    return !!body && body.kind !== 'hook' && writtenTitle(body) !== undefined;
  };
  const outermost = (last && mayWrap(bodyOf(last, project)) && frames.findLast(isWrapped)) || last;
  if (outermost) return frames.find((frame) => inSameBody(frame, outermost, project));
  const inTestFile = frames.findLast((frame) => frame.kind === 'test');
  return inTestFile && (!project.source(inTestFile.file)?.tree || isNamedBody(inTestFile, project))
    ? inTestFile
    : undefined;
}

const isInNamedFunction = (frame: Frame, project: Project) =>
  enclosingName(project.source(frame.file)?.nodeAt(frame)) !== undefined;

/**
 * The line of the test file that ran as it loaded: at the top level, or in a callback written there, such as that of a
 * `describe` or the factory of a mock. A function with a name is a helper.
 */
export function siteAtLoad(frames: Frame[], project: Project): Frame | undefined {
  const depth = (frame: Frame) => callsAround(frame, project).length;
  let site: Frame | undefined;
  for (const frame of frames.filter(({ kind }) => kind === 'test').reverse()) {
    if (site && depth(frame) <= depth(site) && isInNamedFunction(frame, project) && !isInMock(frame, project)) break;
    site = frame;
  }
  return site;
}

export function isInMock(frame: Frame, project: Project): boolean {
  const node = project.source(frame.file)?.nodeAt(frame);
  return !!node && [...ancestorsOf(node)].some(([, child]) => MOCKS.test(calleeName(callTaking(child)) ?? ''));
}

/** The one `expect.<method>(…)` in the body of the test that is `declared` there. */
export function callInTest(method: string, declared: Frame | undefined, project: Project): Frame | undefined {
  const [call, source] = declared ? [callDeclaredAt(declared, project), project.source(declared.file)] : [];
  const members = call ? [...nodesIn(call.node)].filter(isMember) : [];
  const [only, other] = members.filter(
    (each) => propertyName(each) === method && source?.textOf(each.object) === 'expect',
  );
  return declared && only && !other ? { ...declared, ...source?.placeOf(only.property) } : undefined;
}

/** In the stack of a test's declaration, the calls that led to it. Those of the suites around it say nothing. */
export function declaringCalls(frames: Frame[], project: Project): Frame[] {
  const callers = frames.filter(isOwnCode).slice(1);
  const suite = callers.findIndex((frame) => callNamedAt(frame, project)?.kind === 'suite');
  return suite < 0 ? callers : callers.slice(0, suite);
}

function callNamedAt(frame: Frame, project: Project): Call | undefined {
  const source = project.source(frame.file);
  const offset = source?.offsetOf(frame) ?? -1;
  return source?.calls.findLast((call) => isInCallee(call, offset));
}

/** The test or hook call whose name, rather than its arguments, is at `frame`. */
export function callDeclaredAt(frame: Frame, project: Project): Call | undefined {
  const call = callNamedAt(frame, project);
  return call?.kind === 'suite' ? undefined : call;
}

/** Jest reports some mistakes, such as a `test.failing` that passes, with the stack of the test's declaration. */
export function declarationAtTop(frames: Frame[], project: Project): Frame | undefined {
  const top = frames.find(isOwnCode);
  return top?.kind === 'test' && callDeclaredAt(top, project) ? top : undefined;
}
