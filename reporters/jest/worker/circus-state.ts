// The only file that touches jest-circus's state, which is not public. Its `addEventHandler` is missing from
// Jest 29, and loading jest-circus inside each test file's sandbox would cost more than all the rest of failsite.
// Where the state is not found, the setup file does nothing and the reporter works alone.
import { attempt } from '../../../src/base/safely.js';
import type { Body } from '../../../src/capture/index.js';

/** A test or a hook. */
export interface Runnable {
  type: string;
  fn?: Body;
  /** Made where it was declared. Its `stack` must not be read before the results are made: Jest sets its message later. */
  asyncError: unknown;
}

export interface CircusTest extends Runnable {
  type: 'test';
  errors: unknown[];
  name: string;
  parent: Block;
  failing?: boolean;
  status?: string | null;
  concurrent?: boolean;
  /** How often it has started. */
  invocations: number;
  /** Where Jest 30 keeps a test's unhandled rejections until it makes them errors. */
  unhandledRejectionErrorByPromise?: Map<unknown, unknown>;
}

interface Block {
  type: 'describeBlock';
  name: string;
  parent?: Block;
  children: (Block | CircusTest)[];
  hooks: Runnable[];
}

interface State {
  hasStarted: boolean;
  rootDescribeBlock: Block;
  unhandledErrors: unknown[];
  currentlyRunningTest: CircusTest | null;
  /** The blocks that Jest 30 retries whole. */
  describeRetryOptions?: WeakMap<Block, { numRetries?: number }>;
  /** Read when Jest has made the file's results, and not before. */
  originalGlobalErrorHandlers: unknown;
}

/** One error, as Jest takes note of it. */
export interface Occurrence {
  error: unknown;
  /** Its place among the errors of `test`, or of the file. */
  index: number;
  test?: CircusTest;
  /** The body that threw it or timed out. */
  source?: Runnable;
  /** It is an uncaught exception or an unhandled rejection. */
  isStray: boolean;
}

export interface CircusListener {
  /** Once for each test and hook, as the run starts. */
  declared(runnable: Runnable): void;
  /** A test starts, with its hooks. */
  started(test: CircusTest): void;
  failed(occurrence: Occurrence): void;
  /** Jest has let go of `error`: it has written a text in its place, or will try the test again. */
  dropped(error: unknown): void;
  /** The file's results are made, so nothing can change them any more. */
  finished(): void;
  /** A `test.failing` has ended. Its timeout is no error, so nothing else tells. */
  ended(test: CircusTest): void;
}

/** `undefined` where jest-circus is not running, or is not as we know it. */
export function findState(sandbox: object): State | undefined {
  const key = Object.getOwnPropertySymbols(sandbox).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  const state = key && (sandbox as Record<symbol, Partial<State> | undefined>)[key];
  const hasLists = Array.isArray(state?.rootDescribeBlock?.hooks) && Array.isArray(state.unhandledErrors);
  return hasLists && 'originalGlobalErrorHandlers' in state ? (state as State) : undefined;
}

// Jest's own code calls these hooks, so a fault of ours must not reach it. The reporter still has Jest's text for each error.
function onAccess<T extends object, K extends keyof T>(
  owner: T,
  key: K,
  { read, written }: { read?: () => void; written?: (value: T[K], old: T[K]) => void },
): void {
  let current = owner[key];
  function get(): T[K] {
    if (read) attempt(read);
    return current;
  }
  function set(value: T[K]): void {
    const old = current;
    current = value;
    attempt(() => written?.(value, old));
  }
  Object.defineProperty(owner, key, { configurable: true, enumerable: true, get, set });
}

function onCall(owner: object, name: 'push' | 'set', called: (...args: unknown[]) => void): void {
  const method = Reflect.get(owner, name) as (...args: unknown[]) => unknown;
  function value(...args: unknown[]): unknown {
    attempt(() => called(...args));
    return method.apply(owner, args);
  }
  Object.defineProperty(owner, name, { configurable: true, writable: true, value });
}

/** What a body threw is kept as `[error, asyncError]`. */
const errorIn = (entry: unknown): unknown => (Array.isArray(entry) ? entry[0] : entry);

function* testsIn(block: Block): Generator<CircusTest> {
  for (const child of block.children) {
    if (child.type === 'test') yield child;
    else yield* testsIn(child);
  }
}

export function titlesOf({ name, parent }: CircusTest | Block): string[] {
  return parent ? [...titlesOf(parent), name] : [];
}

/** Makes a function that tells how many tests with the same titles come before a test in the results. */
export function occurrenceCounter(): (test: CircusTest) => number {
  const counted = new Map<CircusTest, { index: number; namesakes: CircusTest[] }>();
  let block: Block | undefined;
  return (test) => {
    // `--randomize` shuffles each block as it is reached, so tests with the same titles are counted again there.
    if (counted.size === 0 || (test.parent !== block && counted.get(test)?.namesakes.length !== 1)) {
      let root = (block = test.parent);
      while (root.parent) root = root.parent;
      const byTitles = new Map<string, CircusTest[]>();
      for (const other of testsIn(root)) {
        const key = titlesOf(other).join('\0');
        const namesakes = byTitles.get(key) ?? [];
        byTitles.set(key, namesakes);
        counted.set(other, { index: namesakes.push(other) - 1, namesakes });
      }
    }
    return counted.get(test)?.index ?? 0;
  };
}

/** How often Jest will try `test` again if it fails. Ask as it starts, since a hook may change the number too late. */
export function retriesOf(test: CircusTest, { describeRetryOptions: ofBlocks }: State, sandbox: object): number {
  let tries = 1;
  for (let block: Block | undefined = test.parent; block; block = block.parent)
    tries *= 1 + (Number(ofBlocks?.get(block)?.numRetries) || 0);
  return tries > 1 ? tries - 1 : Number.parseInt(Reflect.get(sandbox, Symbol.for('RETRY_TIMES')) as string, 10) || 0;
}

/** The packages whose code calls a body. Jest 29 calls a concurrent test through p-limit. */
export const callerOf = (runnable: Runnable) => ({
  files: /[\\/]jest-circus[\\/]/,
  through: (runnable as CircusTest).concurrent ? /[\\/]p-limit[\\/]/ : undefined,
});

/** A test that is tried again keeps the status of its last attempt. */
export const isOver = (test: CircusTest, state: State): boolean => !!test.status && state.currentlyRunningTest !== test;

export function listenToCircus(state: State, listener: CircusListener): void {
  const sources = new Map<unknown, Runnable>();

  const rejections = { objects: new WeakSet<object>(), others: new Set<unknown>() };
  const rejectionsLike = (error: unknown) => (Object(error) === error ? rejections.objects : rejections.others);

  function added(entries: unknown[], start: number, test?: CircusTest): void {
    entries.forEach((entry, at) => {
      const error = errorIn(entry);
      // An uncaught exception is pushed bare. So are failed snapshots and missed counts, but after the test has ended.
      const isStray =
        rejectionsLike(error).has(error as object) || (!Array.isArray(entry) && !!state.currentlyRunningTest);
      const source = Array.isArray(entry) ? sources.get(entry[1]) : undefined;
      listener.failed({ error, index: start + at, test, source, isStray });
    });
  }

  const watchErrors = (errors: unknown[], test?: CircusTest) =>
    onCall(errors, 'push', (...entries) => added(entries, errors.length, test));

  function watchTest(test: CircusTest): void {
    watchErrors(test.errors, test);
    onAccess(test, 'errors', {
      written(errors, old) {
        watchErrors(errors, test);
        for (const entry of old) if (!errors.includes(entry)) listener.dropped(errorIn(entry));
        // Jest 29 adds failed snapshots and missed counts with `concat`.
        if (old.every((entry, at) => entry === errors[at])) added(errors.slice(old.length), old.length, test);
      },
    });
    const unhandled = test.unhandledRejectionErrorByPromise;
    if (unhandled) onCall(unhandled, 'set', (_, error) => rejectionsLike(error).add(error as object));
    if (test.failing) onAccess(test, 'status', { written: () => listener.ended(test) });
  }

  function declare(runnable: Runnable): void {
    sources.set(runnable.asyncError, runnable);
    listener.declared(runnable);
  }

  function visit(block: Block): void {
    // The first hook is Jest's own, which resets mocks.
    block.hooks.slice(block.parent ? 0 : 1).forEach(declare);
    for (const child of block.children) {
      if (child.type !== 'test') visit(child);
      else {
        declare(child);
        watchTest(child);
      }
    }
  }

  watchErrors(state.unhandledErrors);
  onAccess(state, 'currentlyRunningTest', { written: (test) => test && listener.started(test) });
  onAccess(state, 'hasStarted', { written: (started) => started && visit(state.rootDescribeBlock) });
  onAccess(state, 'originalGlobalErrorHandlers', { read: () => listener.finished() });
}

/** The path of the running test file, which `expect` keeps in its global state. */
export function currentTestPath(sandbox: object): string | undefined {
  const holder = (sandbox as Record<symbol, { state?: { testPath?: string } }>)[Symbol.for('$$jest-matchers-object')];
  return holder?.state?.testPath;
}
