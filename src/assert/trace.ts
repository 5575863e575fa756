import { attempt, readString } from '../base/safely.js';
import { workingDirectory } from '../base/host.js';
import { Project } from '../source/project.js';
import { isOwnCode, type Frame } from '../stack/frame.js';
import { parseFrame } from '../stack/parse.js';

/** Any function or class. */
export type Callable = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);

/** A frame, and the line of stack text that it came from. */
export interface StackLine {
  text: string;
  frame: Frame;
}

const DEPTH = 1_000;
let project: { folder: string; files: Project } | undefined;

export function currentProject(): Project {
  const folder = workingDirectory();
  if (project?.folder !== folder) project = { folder, files: new Project(folder) };
  return project.files;
}

/** Sets `Error.stackTraceLimit`, unless the intrinsics are frozen. */
export const setStackLimit = (limit: number): void => void attempt(() => (Error.stackTraceLimit = limit));

/**
 * Records the stack beneath the running call of `fn`, whatever the limit is. The engine writes the text, through
 * the runner's source maps, only when `stack` is read. It has no frames if `fn` is not running.
 */
export function record(fn: Callable): { stack?: string } {
  const holder = {};
  const limit = Error.stackTraceLimit;
  setStackLimit(DEPTH);
  attempt(() => Error.captureStackTrace(holder, fn));
  setStackLimit(limit);
  return holder;
}

/** The frames of a recorded stack or of an error. */
export function linesOf(holder: unknown): StackLine[] {
  const stack = readString(holder, 'stack') ?? '';
  const message = readString(holder, 'message');
  const files = currentProject();
  return (message ? stack.replace(message, '') : stack).split('\n').flatMap((text) => {
    const raw = parseFrame(text);
    return raw ? { text, frame: files.frame(raw) } : [];
  });
}

/**
 * `lines` from the first frame of the user's own code, or `undefined` if there is none. Frames past the
 * engine's limit stay only as far as the user's go.
 */
export function fromUserCode(lines: StackLine[]): StackLine[] | undefined {
  const isOwn = ({ frame }: StackLine) => isOwnCode(frame);
  const first = lines.findIndex(isOwn);
  if (first < 0) return undefined;
  return lines.slice(first, Math.max(first + (Error.stackTraceLimit || 0), lines.findLastIndex(isOwn) + 1));
}

/** The user's frames that called `fn`. In a promise's handler, they are the functions that await the promise. */
export const callersOf = (fn: Callable): StackLine[] | undefined => fromUserCode(linesOf(record(fn)));
