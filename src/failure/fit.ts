// Whether a position is one in the source. Where no source map translated a stack, its positions are those of the
// compiled code, and would mark lines that have nothing to do with the failure.
import type { Project } from '../project.js';
import { couldGive, findDeclaration, writtenTitle } from '../source/declaration.js';
import { enclosingName } from '../source/names.js';
import type { Source } from '../source/source.js';
import type { Token } from '../source/tokens.js';
import { stripColors } from '../render/clean-text.js';
import { isOwnCode, type Frame } from '../stack/frame.js';
import type { FailureError } from './failure.js';
import { bodyOf, callDeclaredAt } from './site.js';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const COMMENT_LINE = /^\s*(?:\/\/|\/\*(?!.*\*\/.*\S)|\*(?: |\/$|$))/;

/** The source of a frame in the user's own JavaScript or TypeScript. */
export const scriptOf = (frame: Frame, project: Project): Source | undefined =>
  isOwnCode(frame) && SCRIPT.test(frame.file) ? project.source(frame.file) : undefined;

/** Whether an engine or a source map could have given this position: it is on a line of code, and not within a word. */
export function fitsSource(frame: Frame, project: Project): boolean {
  const { line, column = 1 } = frame;
  const source = scriptOf(frame, project);
  // A module's own start is given for what a loader does on its behalf.
  if (!source || !line || (line === 1 && column === 1)) return true;
  const text = source.line(line);
  if (!text?.trim() || COMMENT_LINE.test(text)) return false;
  // Compilers differ in how they count a byte-order mark, a module's wrapper and wide characters.
  if (line === 1 || /[^\t -~]/.test(text.slice(0, column))) return true;
  return column - 1 <= text.length && !/^\w\w$/.test(text.slice(Math.max(column - 2, 0), column));
}

/** Whether a call, or the read of a getter, could be placed at `token`. */
function isAtCall(token: Token | undefined): boolean {
  if (token?.type !== 'IdentifierName') return /^[.()[\]`]|^\?\./.test(token?.value ?? '');
  if (/^(?:await|return|new|throw|yield)$/.test(token.value) || /^\??\.$/.test(token.previous?.value ?? ''))
    return true;
  return /^(?:[.(<!`[]|\?\.)/.test(token.next?.value ?? '');
}

const tokenOf = (frame: Frame, project: Project) => scriptOf(frame, project)?.tokenAt(frame);

/** An assertion's own frames are removed from its error, so the first one is at the call of it. */
function missesAssertion({ name, message, frames: [top] }: FailureError, project: Project): boolean {
  const isAssertion = name === 'AssertionError' || stripColors(message.slice(0, 50)).startsWith('expect(');
  const token = isAssertion && top ? tokenOf(top, project) : undefined;
  // A coarse map has only the start of each line.
  return !!token && !token.startsLine && !isAtCall(token);
}

/** Where the runner says that a test was declared. */
export interface Declared {
  frame: Frame;
  titles: string[];
}

function missesDeclaration({ frame, titles }: Declared, project: Project): boolean {
  const source = frame.kind === 'test' && titles.length > 0 ? scriptOf(frame, project) : undefined;
  if (!source) return false;
  if (!fitsSource(frame, project)) return true;
  const call = callDeclaredAt(frame, project);
  if (call) return call.kind === 'test' && !writtenTitle(call)?.includes('\\') && !couldGive(call, titles.at(-1) ?? '');
  // A function of the user's may declare it under any name.
  const token = source.tokenAt(frame);
  return !token || !isAtCall(token) || (!enclosingName(token) && !!findDeclaration(source, titles));
}

/**
 * Gives the function that marks the frames of one failure as `unmapped`. Some of a file's positions may fit by chance,
 * so they are all marked where one misses that cannot be in a compiler's helper.
 */
export function markUnmapped(error: FailureError, declared: Declared | undefined, project: Project) {
  const files = new Set<string | undefined>();
  if (declared && missesDeclaration(declared, project)) files.add(declared.frame.file);
  if (missesAssertion(error, project)) files.add(error.frames[0]?.file);
  const own = error.frames.filter(isOwnCode);
  const isSure = (frame: Frame) =>
    fitsSource(frame, project) && !!bodyOf(frame, project) && isAtCall(tokenOf(frame, project));
  for (const [file, outermost] of new Map(own.map((frame) => [frame.file, frame]))) {
    if (!fitsSource(outermost, project) && !own.some((frame) => frame.file === file && isSure(frame))) files.add(file);
  }
  return (frame: Frame): Frame =>
    isOwnCode(frame) && (files.has(frame.file) || !fitsSource(frame, project)) ? { ...frame, unmapped: true } : frame;
}

function unmappedIn({ frames, cause, errors = [] }: FailureError): Frame[] {
  return [...frames.filter((frame) => frame.unmapped), ...[...errors, ...(cause ? [cause] : [])].flatMap(unmappedIn)];
}

export function unmappedNotes(error: FailureError, project: Project): string[] {
  const files = [...new Set(unmappedIn(error).map(({ file }) => project.relative(file)))];
  if (files.length === 0) return [];
  return [
    `The stack does not fit the source of ${files.join(' or ')}: no source map translated it, or the file has changed.`,
    "Check that the compiler writes source maps, and that no source-map-support replaces the runner's own.",
  ];
}
