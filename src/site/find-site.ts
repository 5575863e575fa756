import type { FailureError } from '../failure/failure.js';
import type { Project } from '../source/project.js';
import { isOwnCode, sameLine, type Frame } from '../stack/frame.js';
import type { Circumstances } from './circumstances.js';
import { siteInMessage } from './message-site.js';
import { callInTest, declarationAtTop, inSameBody, isInMock, siteAtLoad, siteInBody, type Site } from './site.js';
import { unawaitedCall } from './stray.js';
import { siteOfWait } from './wait-site.js';

/** A wrapper that a library made may have lost the test line that its cause, or every member, still has. */
function siteInNested({ cause, errors = [] }: FailureError, project: Project): Frame | undefined {
  if (cause) return siteInBody(cause.frames, project) ?? siteInNested(cause, project);
  const [first, ...others] = errors.map(({ frames }) => siteInBody(frames, project));
  return others.every((site) => sameLine(site, first)) ? first : undefined;
}

const known = (site: Frame | undefined, siteKind: Site['siteKind']): Site | undefined => site && { site, siteKind };

/** The site, by the surest way that gives one. `declared` gives the test's declaration. */
export function findSite(
  error: FailureError,
  given: Circumstances & { testFile?: string; declared: () => Frame | undefined },
  project: Project,
): Site | undefined {
  const { testFile, inHook, declared } = given;
  const onStack = given.stackIsDeclaration ? error.frames.find(isOwnCode) : undefined;
  // The titles lead to the test, and never to its hook.
  const declaration = () => onStack ?? (inHook && !given.bodyText ? undefined : declared());
  const waited = given.waiting && siteOfWait(given.waiting, { testFile, inHook, declaration }, project);
  if (given.stackIsDeclaration) return waited ?? known(declaration(), 'declaration');
  if (given.atLoad) {
    // Vitest wraps what a mock's factory throws in an error of the import.
    const ofMock = error.cause?.frames.some((frame) => isInMock(frame, project)) ? error.cause.frames : [];
    const loading = siteAtLoad([...ofMock, ...error.frames], project) ?? siteAtLoad(error.cause?.frames ?? [], project);
    return known(loading, 'stack') ?? known(siteInMessage(error.message, project, testFile), 'message');
  }
  const site = siteInBody(error.frames, project);
  // A stack ends in an async function if nothing awaits that.
  const callee = { name: given.matcher ?? error.frames.findLast(isOwnCode)?.name, isMatcher: !!given.matcher };
  const call =
    !site && (given.isStray || given.unhandled) && known(unawaitedCall(callee, testFile, project), 'message');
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
