// The proof that a failed assertion will fail its test: from the assertion to the test or hook, each function passes the
// error on to the next. Whatever is not known to pass it on counts as able to catch it.
import { passes } from '../../source/calls.js';
import { callAt, calleeName, callTaking, namesIn, propertyName } from '../../source/chains.js';
import { couldGive } from '../../source/declaration.js';
import { nameOf } from '../../source/names.js';
import { exitOfRejection, exitOfThrow, promiseOfAll, type Exit } from '../../source/outcome.js';
import type { Source } from '../../source/source.js';
import { functionAround, isCall, isMember, ownNodesOf, parentOf, withCasts } from '../../source/tree.js';
import type { FunctionNode, Node } from '../../source/tree.js';
import { declarationOf, isExport, usesOf } from '../../source/variables.js';
import type { UserFrame } from './callers.js';

/** A frame of the user's, in its source. */
export interface SourceFrame extends Pick<UserFrame, 'isAsync' | 'through'> {
  source?: Source;
  node?: Node;
}

export interface Run {
  testSource?: Source;
  /** The user's files in which the running bodies are known to have been. A caller that no frame shows may be in any. */
  visited: () => Source[];
  isCalledByRunner: boolean;
  /** The assertion fails by rejecting its promise. */
  isLate?: boolean;
  /** The titles of the tests that the runner has given up on, and that may still be running. A hook's or step's is empty. */
  abandoned: string[];
}

// Cucumber's names, and those of jest-cucumber and vitest-cucumber.
const DEFINES_STEP = /^(?:[Gg]iven|[Ww]hen|[Tt]hen|[Aa]nd|[Bb]ut|defineStep|(?:Before|After)(?:All|Step)?)$/;
/** These tests catch what their body throws. */
const CATCHING_MODIFIER = /^(?:failing|fails|prop)$/;
const MOST_UNSEEN_CALLS = 3;

/** Whether `name` is declared as Vitest's `test.extend(…)`. */
function isExtended(name: string | undefined, from: Node): boolean {
  const declaration = name === undefined ? undefined : declarationOf(name, from);
  const declarator = declaration && parentOf(declaration);
  return declarator?.type === 'VariableDeclarator' && calleeName(declarator.init ?? undefined) === 'extend';
}

/** Whether `fn` is the body of the running test, hook or step. `isSeen` says that the stack shows the runner calling it. */
function isRunningBody(fn: FunctionNode, source: Source, isSeen: boolean, { abandoned }: Run): boolean {
  const taking = callTaking(fn);
  const call =
    source.declaredBy(taking) ?? (isSeen ? source.calls.find((each) => passes(each, nameOf(fn))) : undefined);
  const { root, members } = namesIn(call?.node ?? taking ?? fn);
  const isStep = members.length === 0 && DEFINES_STEP.test(root ?? '');
  // A test function of the user's may try its callback again.
  const isDeclared = call?.kind === 'custom' ? isSeen || isExtended(root, fn) : !!call && call.kind !== 'suite';
  if (!(isStep || isDeclared) || members.some((member) => CATCHING_MODIFIER.test(member))) return false;
  const isTest = !!call && !isStep && call.kind !== 'hook';
  // A test that has timed out may go on, and fail an assertion while another test runs that can still pass.
  return isSeen || !abandoned.some((title) => (isTest ? !!title && couldGive(call, title) : !title));
}

/** For a callback of `then`, `step` or `Promise.all(list.map(…))`: the promise that rejects if the callback fails. */
function promiseAround(fn: FunctionNode): Node | undefined {
  const call = callTaking(fn);
  const name = calleeName(call);
  if (!call || !isMember(call.callee)) return name === 'step' ? call : undefined;
  return name === 'map' ? promiseOfAll(call) : name === 'then' ? call : undefined;
}

/** The name by which `fn` is called. A function that is passed to anything but `helper` may be wrapped in a catcher. */
function callName(fn: FunctionNode): string | undefined {
  const call = callTaking(fn);
  if (call) return calleeName(call) === 'helper' ? nameOf(call) : undefined;
  return 'decorators' in fn && fn.decorators?.length ? undefined : nameOf(fn);
}

/** Where the error goes from the call at `step`, which is running. */
function exitOfCall({ node, through }: SourceFrame, isRejection: boolean): Exit | undefined {
  if (!node || !isRejection) return node && exitOfThrow(node);
  const call = callAt(node);
  return exitOfRejection(through === undefined ? call : through === 'map' && call ? promiseOfAll(call) : undefined);
}

/**
 * Where the error goes from the `await` at `step`. V8 follows a `.catch(retry)` to the `await` too, and shows no frame for
 * it. So the `await` must be of a call of the failed function itself.
 */
function exitOfAwait({ node }: SourceFrame, name: string | undefined): Exit | undefined {
  const awaiting = node?.type === 'Identifier' ? parentOf(callAt(node) ?? node) : node;
  const calls = awaiting && name ? ownNodesOf(awaiting).filter((each) => calleeName(each) === name) : [];
  const exits = calls.map(exitOfRejection);
  return exits.every(Boolean) ? exits[0] : undefined;
}

/** Where no frame shows who called a function: whether every use of its name is a call that takes the error to a test. */
function isOnlyCalledByTests(name: string | undefined, source: Source, run: Run, depth: number): boolean {
  if (name === undefined || depth === MOST_UNSEEN_CALLS) return false;
  const others = run.visited().filter(({ text }) => text.includes(name));
  const variables = (file: Source) => usesOf(name, file).filter((use) => declarationOf(name, use) !== use);
  const uses = [...new Set([source, run.testSource ?? source, ...others])].flatMap((file) =>
    [...variables(file), ...file.nodes.filter((node) => propertyName(node) === name)]
      .filter((use) => !isExport(use))
      .map((use) => ({
        file,
        use: withCasts(use),
        call: parentOf(withCasts(use)),
      })),
  );
  const reachesTest = ({ file, call, use }: (typeof uses)[number]) => {
    if (!isCall(call)) return false;
    // As in `beforeEach(reset)`.
    if (call.callee !== use)
      return /^(?:test|hook)$/.test(file.declaredBy(call)?.kind ?? '') && run.abandoned.length === 0;
    return follow(exitOfRejection(call), file, [], { ...run, isCalledByRunner: false }, depth + 1);
  };
  return uses.length > 0 && uses.every(reachesTest);
}

/** Whether an error that takes `exit` from a function in `source` reaches the test. `outer` are the frames further out. */
function follow(exit: Exit | undefined, source: Source, outer: SourceFrame[], run: Run, depth = 0): boolean {
  if (!exit) return false;
  const { fn, isRejection } = exit;
  const [next, ...rest] = outer;
  if (isRunningBody(fn, source, !next && run.isCalledByRunner, run)) return true;
  if (next && !next.isAsync) return !!next.source && follow(exitOfCall(next, isRejection), next.source, rest, run);
  const unseen = { ...run, isCalledByRunner: false };
  const promise = promiseAround(fn);
  if (promise) {
    const isThatAwait = !!next?.node && functionAround(next.node) === functionAround(promise);
    return follow(exitOfRejection(promise), source, isThatAwait ? rest : outer, unseen, depth);
  }
  const awaited = next && exitOfAwait(next, callName(fn));
  if (awaited && next.source) return follow(awaited, next.source, rest, unseen);
  // What returns a promise without awaiting it has no async frame, and nor has a compiled `async` function.
  return isRejection && isOnlyCalledByTests(callName(fn), source, run, depth);
}

/** `steps` are the user's frames, from the assertion outwards. */
export function isSureToFail([assertion, ...outer]: SourceFrame[], run: Run): boolean {
  const { node, source } = assertion ?? {};
  if (!node || !source) return false;
  // An error of ours tells of itself as it is made, and may never be thrown.
  const made = callAt(node);
  if (made?.type === 'NewExpression' && parentOf(withCasts(made))?.type !== 'ThrowStatement') return false;
  if (!run.isLate) return follow(exitOfThrow(node), source, outer, run);
  // If the function awaits its assertion, it has an async frame too.
  const own = outer.findIndex((frame) => frame.node && functionAround(frame.node) === functionAround(node));
  return follow(exitOfRejection(made), source, outer.slice(own + 1), run);
}
