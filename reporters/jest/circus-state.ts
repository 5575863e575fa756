// The only file that touches jest-circus's state, which is not public. Its `addEventHandler` is missing from
// Jest 29, and loading jest-circus inside each test file's sandbox would cost more than all the rest of failsite.
// Where the state is not found, the setup file does nothing and the reporter works alone.

export type Body = (this: unknown, ...args: unknown[]) => unknown;

/** A test or a hook. */
export interface Runnable {
  type: string;
  fn?: Body;
  /** Made where it was declared. Its `stack` must not be read: Jest sets its message later. */
  asyncError: unknown;
}

export interface CircusTest extends Runnable {
  type: 'test';
  errors: unknown[];
  name: string;
  parent: Block;
  failing?: boolean;
  status?: string | null;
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
}

export interface CircusListener {
  /** Once for each test and hook, as the run starts. */
  declared(runnable: Runnable): void;
  /** `error` is becoming the `index`th of `test`, or of the file. `source` is the body that threw it or timed out. */
  failed(error: unknown, index: number, test: CircusTest | undefined, source: Runnable | undefined): void;
  /** A `test.failing` has ended. Its timeout is no error, so nothing else tells. */
  ended(test: CircusTest): void;
}

function findState(sandbox: object): State | undefined {
  const key = Object.getOwnPropertySymbols(sandbox).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  const state = key && (sandbox as Record<symbol, Partial<State> | undefined>)[key];
  return Array.isArray(state?.rootDescribeBlock?.hooks) && Array.isArray(state.unhandledErrors)
    ? (state as State)
    : undefined;
}

function onSet<T extends object, K extends keyof T>(owner: T, key: K, changed: (value: T[K]) => void): void {
  let current = owner[key];
  const set = (value: T[K]) => changed((current = value));
  Object.defineProperty(owner, key, { configurable: true, enumerable: true, get: () => current, set });
}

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

/** Says whether jest-circus was found. */
export function listenToCircus(sandbox: object, listener: CircusListener): boolean {
  const state = findState(sandbox);
  if (!state) return false;
  const sources = new Map<unknown, Runnable>();

  function watchErrors(errors: unknown[], test?: CircusTest): void {
    function push(...entries: unknown[]): number {
      for (const entry of entries) {
        const source = Array.isArray(entry) ? sources.get(entry[1]) : undefined;
        try {
          listener.failed(Array.isArray(entry) ? entry[0] : entry, errors.length, test, source);
        } catch {
          // The reporter still has Jest's text for this error.
        }
        Array.prototype.push.call(errors, entry);
      }
      return errors.length;
    }
    Object.defineProperty(errors, 'push', { configurable: true, writable: true, value: push });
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
        watchErrors(child.errors, child);
        onSet(child, 'errors', (errors) => watchErrors(errors, child));
        if (child.failing) onSet(child, 'status', () => listener.ended(child));
      }
    }
  }

  watchErrors(state.unhandledErrors);
  onSet(state, 'hasStarted', (started) => started && visit(state.rootDescribeBlock));
  return true;
}

/** The path of the running test file, which `expect` keeps in its global state. */
export function currentTestPath(sandbox: object): string | undefined {
  const holder = (sandbox as Record<symbol, { state?: { testPath?: string } }>)[Symbol.for('$$jest-matchers-object')];
  return holder?.state?.testPath;
}
