// Stacks as plain positions. A stack that V8 has recorded and not yet formatted keeps each frame's function and
// `this` alive, which a test for leaks would see, so every stack is read at once.
import { isUsersFile } from '../stack/classify.js';
import { parseFrame } from '../stack/parse.js';

/** A frame in the code as it runs, before any source map. The engine's own functions have no file. */
export interface Position {
  name: string;
  file?: string;
  line?: number;
  column?: number;
}

/** An `Error.prepareStackTrace`. The runner's applies its source maps. */
export type Formatter = ((error: Error, sites: NodeJS.CallSite[]) => unknown) | undefined;

/** A test file, and where it runs. */
export interface TestFile {
  /** Its path, as the runner spells it. */
  testFile: string;
  /** Its global object. */
  globals: typeof globalThis;
  formatter: Formatter;
  /** Under Jest, the class of the errors of its `expect`. */
  JestError?: unknown;
}

/** A stack that V8 turns into text only if it is read. It keeps its functions alive. */
export interface UnreadStack {
  stack?: unknown;
}

const FRAMES = 12;

// Taken before a test can spy on them.
const { deleteProperty } = Reflect;
const capture = Error.captureStackTrace?.bind(Error);
const asSites: Formatter = (_, sites) => sites;

const formatterIn = (realm: { prepareStackTrace?: Formatter }): Formatter => realm.prepareStackTrace;

/** The runner's, until a test replaces it. In a context that has none, Node uses that of the main one. */
export const currentFormatter = (): Formatter =>
  formatterIn(Error) ?? (process.getBuiltinModule('node:vm').runInThisContext('Error.prepareStackTrace') as Formatter);

/** Changes a setting of `Error` without `Reflect.set`, on which a test may spy. */
function set(realm: ErrorConstructor, key: 'prepareStackTrace' | 'stackTraceLimit', value: unknown): void {
  try {
    (realm as Record<typeof key, unknown>)[key] = value;
  } catch {
    // A frozen `Error` keeps its own setting.
  }
}

/** Reads the `stack` of `holder`, which `realm` made, with `formatter` in place of the runner's. */
function readWith(formatter: Formatter, holder: UnreadStack, realm: ErrorConstructor): unknown {
  const before = formatterIn(realm);
  const hadOne = before !== undefined || 'prepareStackTrace' in (realm as object);
  try {
    set(realm, 'prepareStackTrace', formatter);
    return holder.stack;
  } finally {
    if (hadOne) set(realm, 'prepareStackTrace', before);
    else deleteProperty(realm, 'prepareStackTrace');
  }
}

/** The stack beneath the running call of `fn`. */
export function unreadStack(fn: (...args: never[]) => unknown, depth = FRAMES): UnreadStack {
  const holder = {};
  const limit = Error.stackTraceLimit;
  try {
    set(Error, 'stackTraceLimit', depth);
    capture?.(holder, fn);
    return holder;
  } finally {
    set(Error, 'stackTraceLimit', limit);
  }
}

/** node:test calls a body in this frame. Beneath a subtest's is its parent, which is no part of it and catches none of its errors. */
export const isCallOfNodeTest = (site: NodeJS.CallSite): boolean =>
  site.getFunctionName() === 'runInAsyncScope' && /^Test(?:Hook)?$/.test(site.getTypeName() ?? '');

export function sitesOf(stack: UnreadStack): NodeJS.CallSite[] {
  const sites = readWith(asSites, stack, Error);
  return Array.isArray(sites) ? (sites as NodeJS.CallSite[]) : [];
}

/** The first frame of a stack that `realm` made, and the others that are the user's; nothing if that makes fewer than `least`. */
export function ownLinesOf(holder: UnreadStack, realm: ErrorConstructor, testFile: string, least = 0): string {
  const isKept = (file: string | null | undefined, at: number) => at === 0 || isUsersFile(file ?? '', testFile);
  const formatter = formatterIn(realm) ?? currentFormatter();
  const ofKept: Formatter = (error, sites) => {
    const kept = sites.filter((site, at) => isKept(site.getFileName(), at));
    return kept.length < least ? '' : formatter?.(error, kept);
  };
  const lines = String(readWith(formatter && ofKept, holder, realm)).match(/^ {4}at .*$/gm) ?? [];
  return lines.filter((line, at) => isKept(parseFrame(line)?.file, at)).join('\n');
}

/**
 * The inspector gives each script a URL, where a runner's source maps want its path. On Windows, Jest spells that with
 * backslashes and Vitest with slashes, which `testFile` shows.
 */
export function fileOfScript(url: string, testFile: string): string {
  if (!url.startsWith('file:')) return url;
  const file = process.getBuiltinModule('node:url').fileURLToPath(url);
  return process.platform === 'win32' && testFile.includes('/') ? file.replaceAll('\\', '/') : file;
}

function textOf({ name, file, line, column }: Position): string {
  const place = file ? `${file}:${line}:${column}` : '<anonymous>';
  return name ? `${name} (${place})` : place;
}

/** A position in the shape of V8's call sites. Formatters copy the methods from the prototype. */
function asCallSite(position: Position): NodeJS.CallSite {
  const { name, file, line, column } = position;
  const answers: Record<string, unknown> = {
    getFileName: file,
    getScriptNameOrSourceURL: file,
    getLineNumber: line,
    getColumnNumber: column,
    getEnclosingLineNumber: line,
    getEnclosingColumnNumber: column,
    getFunctionName: name || null,
    getMethodName: null,
    getTypeName: null,
    getThis: undefined,
    getEvalOrigin: undefined,
    isToplevel: true,
    isNative: false,
    isEval: false,
    isAsync: false,
    isConstructor: false,
    isPromiseAll: false,
    toString: textOf(position),
  };
  const methods = Object.entries(answers).map(([method, answer]) => [method, () => answer]);
  return Object.create(Object.fromEntries(methods) as object) as NodeJS.CallSite;
}

/** The lines of a stack for `positions`, through the runner's source maps; none if its formatter fails. */
export function formatPositions(positions: Position[], formatter: Formatter): string[] {
  if (positions.length === 0) return [];
  try {
    const text = formatter?.(new Error(), positions.map(asCallSite));
    if (typeof text === 'string') return text.split('\n').slice(1);
    return formatter ? [] : positions.map((position) => `    at ${textOf(position)}`);
  } catch {
    return [];
  }
}
