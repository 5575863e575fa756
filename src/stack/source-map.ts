import { AnyMap, LEAST_UPPER_BOUND, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { isFile, readText } from '../base/host.js';
import type { RawFrame } from './frame.js';
import { folderOf, normalizePath, resolvePath } from './paths.js';

const BUILT_FILE = /\.[cm]?js$/;
const MAP_COMMENT = /^\/[/*][#@] sourceMappingURL=([^\s*]+)/gm;

export interface FileMap {
  map: TraceMap;
  /** What the map's sources are relative to. */
  folder: string;
}

function decodeDataUrl(url: string): string {
  const data = url.slice(url.indexOf(',') + 1);
  return url.includes(';base64,') ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
}

/** The source map that a built file names, if it can be read. */
export function loadSourceMap(file: string): FileMap | undefined {
  if (!BUILT_FILE.test(file)) return undefined;
  const url = [...(readText(file) ?? '').matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (url === undefined) return undefined;
  try {
    if (url.startsWith('data:')) return { map: new AnyMap(decodeDataUrl(url)), folder: folderOf(file) };
    const mapFile = resolvePath(folderOf(file), normalizePath(decodeURIComponent(url)));
    return { map: new AnyMap(readText(mapFile) ?? ''), folder: folderOf(mapFile) };
  } catch {
    return undefined;
  }
}

/** `frame` in its original source. It stays in the built file when that source is not there to open. */
export function mapFrame(frame: RawFrame, { map, folder }: FileMap): RawFrame {
  if (!frame.line) return frame;
  const position = { line: frame.line, column: Math.max((frame.column ?? 1) - 1, 0) };
  try {
    let found = originalPositionFor(map, position);
    if (found.source === null) found = originalPositionFor(map, { ...position, bias: LEAST_UPPER_BOUND });
    if (found.source === null) return frame;
    const file = resolvePath(folder, normalizePath(found.source));
    return file !== frame.file && isFile(file) ? { ...frame, file, line: found.line, column: found.column + 1 } : frame;
  } catch {
    return frame;
  }
}
