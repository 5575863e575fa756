/** Whose code a frame is. `node` also covers the engine's own functions, such as `Array.map`. */
export type FrameKind = 'test' | 'user' | 'dependency' | 'runner' | 'node' | 'failsite';

/** A frame as the stack text gives it. Lines and columns count from 1. */
export interface RawFrame {
  /** The function's name. */
  name?: string;
  /** An absolute path with forward slashes, or what the engine wrote: `node:fs`, `<anonymous>`, a URL. */
  file: string;
  line?: number;
  column?: number;
}

export interface Frame extends RawFrame {
  kind: FrameKind;
  /** The installed package that holds the file. */
  package?: string;
  /** The position does not fit the file's source, so it is one in compiled code that no source map translated. */
  unmapped?: boolean;
}

export const isOwnCode = (frame: Frame): boolean => frame.kind === 'test' || frame.kind === 'user';

/** `path:line:column`, with as many parts as are known. */
export function locationOf({ file, line, column }: RawFrame, path = file): string {
  if (line === undefined) return path;
  return column === undefined ? `${path}:${line}` : `${path}:${line}:${column}`;
}

export const sameLine = (a: RawFrame | undefined, b: RawFrame | undefined): boolean =>
  a !== undefined && b !== undefined && a.line === b.line && a.file === b.file;

export const samePlace = (a: RawFrame | undefined, b: RawFrame | undefined): boolean =>
  sameLine(a, b) && a?.column === b?.column;

/** The frame as V8 would write it. */
export function stackLine(frame: RawFrame): string {
  return frame.name ? `    at ${frame.name} (${locationOf(frame)})` : `    at ${locationOf(frame)}`;
}
