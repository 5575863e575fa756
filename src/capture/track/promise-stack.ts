import { ownerOf } from '../../stack/classify.js';
import { isCallOfNodeTest, sitesOf, type Position, type UnreadStack } from '../stacks.js';

/** Where a promise was made. */
export interface PromiseStack {
  /** The file of the innermost frame that has one and is not Node's. */
  top: string;
  /** Innermost first, without the frames of Node and of installed packages. */
  positions: Position[];
  /** A built-in function such as `then` made the promise. If not, it is that of an `await` or of an async function. */
  isByBuiltIn: boolean;
}

// Where several promise hooks are on, Node calls them from a function of its own.
const NODES_HOOKS = 'node:internal/promise_hooks';

const fileOf = (site: NodeJS.CallSite) => site.getScriptNameOrSourceURL() || undefined;

/** A test file's promises come from the same few files. `answers` is no `Map`, on whose methods a test may spy. */
let known = { testFile: '', answers: {} as Record<string, boolean | undefined> };

function isInstalled(file: string, testFile: string): boolean {
  if (known.testFile !== testFile) known = { testFile, answers: { __proto__: null } as never };
  return (known.answers[file] ??= ownerOf(file, testFile).package !== undefined);
}

function positionOf(site: NodeJS.CallSite): Position {
  const file = fileOf(site);
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- V8 gives a call site its line of a stack
  const text = String(site);
  // A running and a waiting frame of one function are to be equal, so the name has no `async`.
  const start = text.startsWith('async ') ? 'async '.length : 0;
  const name = text.slice(start, Math.max(text.lastIndexOf(` (${file ?? '<anonymous>'}`), 0));
  return { name, file, line: site.getLineNumber() ?? undefined, column: site.getColumnNumber() ?? undefined };
}

export function readPromiseStack(unread: UnreadStack, testFile: string): PromiseStack {
  const stack: PromiseStack = { top: '', positions: [], isByBuiltIn: false };
  for (const site of sitesOf(unread)) {
    const file = fileOf(site);
    const isNodes = file?.startsWith('node:');
    if (isNodes && isCallOfNodeTest(site)) break;
    if (!stack.top && file && !isNodes) stack.top = file;
    else if (!stack.top && file !== NODES_HOOKS) stack.isByBuiltIn = true;
    if (!file || (!isNodes && !isInstalled(file, testFile))) stack.positions.push(positionOf(site));
  }
  return stack;
}
