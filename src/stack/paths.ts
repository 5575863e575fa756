// Paths as text, with forward slashes on every system: a stack may come from another machine.
import { attempt } from '../base/safely.js';

const ABSOLUTE = /^(?:\/|[A-Za-z]:\/)/;
const VITE_FS_URL = /^(?:https?:\/\/[^/]+)?\/@fs(?=\/)/;
const VITE_QUERY = /(?<=\.\w{1,10})\?[\w=&.%+-]*$/;
// Yarn PnP gives a package with peers a made-up path; the number counts folders to climb.
const YARN_VIRTUAL = /\/(?:__virtual__|\$\$virtual)\/[^/]+\/(\d{1,2})\//;

export const isAbsolute = (path: string): boolean => ABSOLUTE.test(path);

export const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf('/'), 0));

export function resolvePath(folder: string, path: string): string {
  const parts: string[] = [];
  for (const part of (isAbsolute(path) ? path : `${folder}/${path}`).split('/')) {
    if (part === '..') parts.length = Math.max(parts.length - 1, 1);
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/').replace(/(?<=.)\/\/+/g, '/');
}

const decode = (url: string): string => attempt(() => decodeURIComponent(url)) ?? url;

/** Turns a file URL, a Vite id, a Yarn virtual path or a Windows path into a plain path. */
export function normalizePath(written: string): string {
  let path = written.replaceAll('\\', '/');
  if (path.includes('?')) path = path.replace(VITE_QUERY, '');
  if (path.startsWith('file://')) path = decode(path.slice(path[7] === '/' ? 7 : 5));
  else if (VITE_FS_URL.test(path)) path = decode(path.replace(VITE_FS_URL, ''));
  const virtual = YARN_VIRTUAL.exec(path);
  if (virtual) {
    const rest = path.slice(virtual.index + virtual[0].length);
    path = resolvePath(path.slice(0, virtual.index), '../'.repeat(Number(virtual[1])) + rest);
  }
  return path.replace(/^\/?([A-Za-z]):\//, (_, drive: string) => `${drive.toUpperCase()}:/`);
}

/** `path` as seen from `root`; unchanged where the two share no folder. */
export function relativePath(root: string, path: string): string {
  if (path.startsWith(`${root}/`)) return path.slice(root.length + 1);
  if (!isAbsolute(path)) return path;
  const from = root.split('/');
  const to = path.split('/');
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return shared < 2 ? path : '../'.repeat(from.length - shared) + to.slice(shared).join('/');
}
