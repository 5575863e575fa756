// The calls that declare tests, hooks and suites.
import { callTaking, linkAfter, callAt, namesIn, propertyName } from './chains.js';
import { ancestorsOf, endOf, isCall, isFunction, isMember, nodesIn, parentOf, startOf, withoutCasts } from './tree.js';
import type { CallNode, FunctionNode, Node } from './tree.js';

export interface Call {
  /** `custom` is a test function under a name of the user's, known by where and how it is called. */
  kind: 'test' | 'hook' | 'suite' | 'custom';
  node: CallNode;
  /** The offset of the parenthesis that opens the arguments. */
  paren: number;
  /** The function that is written among the arguments. */
  body?: FunctionNode;
}

const TEST_HOOK = /^(?:before|after|around)(?:Each|All)$/;
const KINDS: [RegExp, Call['kind']][] = [
  [/^(?:[fx]?it|x?test|specify|bench)$/, 'test'],
  [TEST_HOOK, 'hook'],
  [/^(?:before|after|onTest(?:Finished|Failed)|suite(?:Setup|Teardown))$/, 'hook'],
  [/^(?:[fx]?describe|suite)$/, 'suite'],
];
const MODIFIER = /^(?:only|skip|each|for|concurrent|sequential|failing|fails|runIf|skipIf|prop|shuffle)$/;
// Mocha's, which follow the call that declares: `it(…).timeout(50)`.
const SETTING = /^(?:timeout|retries|slow)$/;
// These declare fixtures, which run as hooks do.
const FIXTURES = /^(?:extend|scoped|override)$/;

export const kindOfName = (name = ''): Call['kind'] | undefined => KINDS.find(([pattern]) => pattern.test(name))?.[1];

/** Whether `call` is a statement that runs as the file is collected, and not within a declared function. */
const runsAtCollection = (call: Node) =>
  /^(?:ExpressionStatement|ArrowFunctionExpression)$/.test(parentOf(call)?.type ?? '') &&
  [...ancestorsOf(call)].every(([parent]) => !isFunction(parent) || callTaking(parent));

function kindOf(call: CallNode): Call['kind'] | undefined {
  // In `test.each(rows)(…)` it is the last call that declares.
  const next = linkAfter(call);
  if (
    (next && callAt(next) && !SETTING.test(propertyName(next) ?? '')) ||
    SETTING.test(propertyName(call.callee) ?? '')
  )
    return undefined;
  const { root, members } = namesIn(call);
  const named = kindOfName(root);
  if (named && isMember(call.callee) && FIXTURES.test(members.at(-1) ?? '')) return 'hook';
  // `test.describe(…)` is a suite, and `test.beforeEach(…)` a hook.
  if (named) return kindOfName(members[0]) ?? named;
  // node:test hands each test a context, which declares its subtests and hooks: `t.test('title', () => {})`.
  const ofContext =
    members.length === 1 && /^(?:t|ctx|context)\w{0,2}$/.test(root ?? '') ? kindOfName(members[0]) : undefined;
  if (ofContext && call.arguments.map(withoutCasts).some(isFunction)) return ofContext;
  // Vitest's `test.extend` gives a function of any name, which has the hooks as members.
  const isHook = members.length === 1 && TEST_HOOK.test(members[0] ?? '');
  const isTitled = call.arguments.map(withoutCasts).findIndex(isFunction) > 0;
  const isTest = isTitled && members.every((member) => MODIFIER.test(member));
  return (isHook || isTest) && runsAtCollection(call) ? (isHook ? 'hook' : 'custom') : undefined;
}

export function findCalls(program: Node, text: string): Call[] {
  const calls: Call[] = [];
  for (const node of nodesIn(program)) {
    const kind = isCall(node) && kindOf(node);
    if (!kind) continue;
    const paren = text.indexOf('(', endOf(node.typeParameters ?? node.typeArguments ?? node.callee));
    calls.push({ kind, node, paren, body: node.arguments.map(withoutCasts).find(isFunction) });
  }
  return calls;
}

/** Whether `offset` is in the name of `call`, rather than in its arguments. */
export const isInCallee = ({ node, paren }: Call, offset: number): boolean =>
  startOf(node) <= offset && offset <= paren;

/** Whether a function of this name is passed to `call`, as in `beforeEach(reset)`. */
export const passes = ({ kind, node }: Call, name: string | undefined): boolean =>
  (kind === 'test' || kind === 'hook') &&
  node.arguments.some((each) => each.type === 'Identifier' && each.name === name);
