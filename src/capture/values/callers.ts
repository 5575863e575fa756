// The first step of the proof that an assertion will fail its test (see proof.ts), which needs only the stack.
import { isUsersFile, ownerOf } from '../../stack/classify.js';
import { isCallOfNodeTest, type Position } from '../stacks.js';
import { stackOfCallback } from '../track/hooks.js';

/** A frame of the user's own code. */
export interface UserFrame extends Required<Position> {
  /** It is not running, but waits at an `await`. */
  isAsync: boolean;
  /** The built-in function, such as `map`, through which it called the frame before it. */
  through?: string;
}

export interface Callers {
  /** From the assertion outwards, as far as nothing but the user's code can catch its error. */
  own: UserFrame[];
  /** The runner itself has called the last of them, and is still running. */
  isCalledByRunner: boolean;
  /** The stack alone shows that something may catch the error, as in `waitFor` or `toThrow`. */
  mayBeCaught?: boolean;
  /** The matcher has waited for a promise, so no frame of the user's is running. `own` starts with the place of its call. */
  isLate?: boolean;
}

// Built-in functions that turn an error into a rejection, or run a compiled `async` function.
const CATCHES = /Promise|Generator|fromAsync/;
const SCHEDULER = /^node:internal\/(?:process\/task_queues|timers)$/;
const NODES_ASSERT = /^node:(?:internal\/)?(?:assert|test_runner\/)/;

/** Whether the user's own code called node:assert. Node and failsite make such errors too, and may catch them. */
export function isCalledByUser(sites: NodeJS.CallSite[], testFile: string): boolean {
  const files = sites.map((site) => site.getScriptNameOrSourceURL() ?? '');
  const start = files.findIndex((file) => NODES_ASSERT.test(file));
  const caller = files.slice(start).find((file) => !NODES_ASSERT.test(file));
  return start >= 0 && isUsersFile(caller ?? '', testFile);
}

/**
 * The call that put the running callback on a promise, as `resolves` does. V8's async frames will not do: they lead to any
 * `await` further down the chain, whatever catches the error on the way, and to none for a promise that is returned.
 */
function lateCaller(testFile: string): UserFrame | undefined {
  const {
    name = '',
    file,
    line,
    column,
  } = stackOfCallback()?.positions.find(({ file }) => file && isUsersFile(file, testFile)) ?? {};
  return file && line && column ? { name, file, line, column, isAsync: false } : undefined;
}

/** The callers that `sites` show; `undefined` where the assertion is not the user's own, or there must be no pause in it. */
function callersOnStack(sites: NodeJS.CallSite[], testFile: string): Callers | undefined {
  const own: UserFrame[] = [];
  let through: string | undefined;
  /** The first frame that may catch, or that is the runner's call of the test. */
  let barrier: { isRunner: boolean } | undefined;
  for (const site of sites) {
    const [file, name, isAsync] = [site.getScriptNameOrSourceURL() ?? '', site.getFunctionName() ?? '', site.isAsync()];
    const owner = ownerOf(file, testFile);
    if (own.length > 0 && isCallOfNodeTest(site)) return { own, isCalledByRunner: !barrier };
    if (owner.kind === 'user') {
      // An async frame beyond a barrier may be a program that started the runner.
      if (barrier) return { own, isCalledByRunner: false, mayBeCaught: !isAsync };
      // At a pause V8 describes each frame's `this`. For an error it reads `stack` and `message`, which may be getters.
      if (site.getTypeName()?.endsWith('Error')) return undefined;
      own.push({ name, file, line: site.getLineNumber() ?? 0, column: site.getColumnNumber() ?? 0, isAsync, through });
      through = undefined;
    } else if (own.length === 0) {
      // These frames are the assertion library's own.
      if (owner.kind === 'dependency' && !owner.package?.includes('chai')) return undefined;
    } else if (!file && !barrier) {
      if (!CATCHES.test(`${site.getTypeName()}.${name}`)) through = name;
      else if (!site.isPromiseAll()) break;
    } else if (owner.kind !== 'failsite' && !SCHEDULER.test(file)) {
      barrier ??= { isRunner: owner.kind === 'runner' && !isAsync };
    }
  }
  return { own, isCalledByRunner: !!barrier?.isRunner };
}

/** The same, but where no frame of the user's is running, they start with the call of the matcher that has waited. */
export function callersIn(sites: NodeJS.CallSite[], testFile: string): Callers | undefined {
  const callers = callersOnStack(sites, testFile);
  if (!callers || callers.own[0]?.isAsync === false) return callers;
  const late = lateCaller(testFile);
  return late && { own: [late, ...callers.own], isCalledByRunner: false, isLate: true };
}
