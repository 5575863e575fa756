// Stacks as plain positions. A stack that V8 has recorded and not yet formatted keeps each frame's function and
// `this` alive, which a test for leaks would see, so every stack is read at once.

/** A frame in the code as it runs, before any source map. The engine's own functions have no file. */
export interface Position {
  name: string;
  file?: string;
  line?: number;
  column?: number;
}

/** Where a promise was made. */
export interface Trace {
  /** The file of the innermost frame that is not Node's. */
  top: string;
  /** Innermost first, without those of Node and of installed packages. */
  positions: Position[];
}

/** An `Error.prepareStackTrace`. The runner's applies its source maps. */
export type Formatter = ((error: Error, sites: NodeJS.CallSite[]) => unknown) | undefined;

const FRAMES = 12;

// Taken before a test can spy on it.
const capture = Error.captureStackTrace?.bind(Error);
const asSites: Formatter = (_, sites) => sites;

const ownFormatter = (): Formatter => Reflect.get(Error, 'prepareStackTrace');

/** The runner's, until a test replaces it. In a context that has none, Node uses that of the main one. */
export const currentFormatter = (): Formatter =>
  ownFormatter() ?? (process.getBuiltinModule('node:vm').runInThisContext('Error.prepareStackTrace') as Formatter);

export function sitesBeneath(fn: (...args: never[]) => unknown, depth = FRAMES): NodeJS.CallSite[] {
  const holder: { stack?: unknown } = {};
  const [limit, formatter] = [Error.stackTraceLimit, ownFormatter()];
  const hadFormatter = 'prepareStackTrace' in Error;
  try {
    Error.stackTraceLimit = depth;
    Reflect.set(Error, 'prepareStackTrace', asSites);
    capture(holder, fn);
    return Array.isArray(holder.stack) ? (holder.stack as NodeJS.CallSite[]) : [];
  } finally {
    Error.stackTraceLimit = limit;
    if (hadFormatter) Reflect.set(Error, 'prepareStackTrace', formatter);
    else Reflect.deleteProperty(Error, 'prepareStackTrace');
  }
}

/** The stack beneath the running call of `fn`, which V8 turns into text only if it is read. It keeps its functions alive. */
export function unreadStack(fn: (...args: never[]) => unknown): { stack?: string } {
  const [holder, limit] = [{}, Error.stackTraceLimit];
  Reflect.set(Error, 'stackTraceLimit', FRAMES);
  capture?.(holder, fn);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return holder;
}

/** `Object.run` or `new Promise`, as a stack would print it. */
function nameOf(site: NodeJS.CallSite, file = '<anonymous>'): string {
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- V8 gives a call site its line of a stack
  const text = String(site);
  return text.slice(0, Math.max(text.lastIndexOf(` (${file}`), 0));
}

/** The stack beneath the running call of `fn`. `testFile` may itself lie in a node_modules folder. */
export function takeTrace(fn: (...args: never[]) => unknown, testFile: string): Trace {
  const trace: Trace = { top: '', positions: [] };
  for (const site of sitesBeneath(fn)) {
    const file = site.getScriptNameOrSourceURL() || undefined;
    if (file?.startsWith('node:')) continue;
    if (file) trace.top ||= file;
    // Asking for a line makes V8 index the whole file, and a runner's files are large.
    if (file?.includes('node_modules') && !testFile.includes('node_modules')) continue;
    const [line, column] = [site.getLineNumber() ?? undefined, site.getColumnNumber() ?? undefined];
    trace.positions.push({ name: nameOf(site, file), file, line, column });
  }
  return trace;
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
  try {
    const text = formatter?.(new Error(), positions.map(asCallSite));
    if (typeof text === 'string') return text.split('\n').slice(1);
    return formatter ? [] : positions.map((position) => `    at ${textOf(position)}`);
  } catch {
    return [];
  }
}
