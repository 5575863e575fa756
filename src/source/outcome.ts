// What becomes of what a piece of code throws or returns.
import type { Call } from './calls.js';
import { calleeName, callTaking, chainAround, linkAfter, namesIn } from './chains.js';
import { ancestorsOf, functionAround, isCall, isFunction, ownNodesOf, parentOf, withCasts } from './tree.js';
import type { FunctionNode, Node } from './tree.js';

/** Whether `node` is in a `try` block that has a `catch`, in its own function or in one around it. */
export const isInTry = (node: Node): boolean =>
  [...ancestorsOf(node)].some(
    ([parent, child]) => parent.type === 'TryStatement' && parent.handler && child === parent.block,
  );

/** Whether `node` is in a call that is a whole statement of the body of `call`, with no `await`. */
export function isDropped(node: Node, call: Call): boolean {
  const chain = chainAround(node);
  return (
    isCall(chain) &&
    parentOf(chain)?.type === 'ExpressionStatement' &&
    !!call.body &&
    functionAround(chain) === call.body
  );
}

/** How an error leaves a function: thrown, or as the rejection of the promise that the function returns. */
export interface Exit {
  fn: FunctionNode;
  isRejection: boolean;
}

/** A `finally` drops the error if it jumps out. */
const jumps = (block: Node) => ownNodesOf(block).some(({ type }) => /^(?:Return|Break|Continue)Statement$/.test(type));

function exitFrom(node: Node, isRejection: boolean): Exit | undefined {
  for (const [parent, child] of ancestorsOf(node)) {
    // Whoever drives a generator decides what becomes of its errors.
    if (isFunction(parent))
      return parent.generator ? undefined : { fn: parent, isRejection: isRejection || !!parent.async };
    if (parent.type === 'ClassBody') return undefined;
    if (parent.type !== 'TryStatement' || child === parent.finalizer) continue;
    if ((!isRejection && parent.handler && child === parent.block) || (parent.finalizer && jumps(parent.finalizer)))
      return undefined;
  }
  return undefined;
}

/** How an error that is thrown at `node` is sure to leave its function; `undefined` if it may be caught. */
export const exitOfThrow = (node: Node): Exit | undefined => exitFrom(node, false);

/** The `Promise.all(…)` that is given the list `node`. */
export function promiseOfAll(node: Node): Node | undefined {
  const call = callTaking(node);
  const { root, members = [] } = call ? namesIn(call) : {};
  return root === 'Promise' && members.join() === 'all' ? call : undefined;
}

/** The expression that is sure to reject when the promise `node` does. */
function rejectsWith(node: Node, parent: Node): Node | undefined {
  if (parent.type === 'ArrayExpression') return promiseOfAll(parent);
  if (parent.type === 'ConditionalExpression') return node === parent.test ? undefined : parent;
  if (parent.type === 'LogicalExpression') return node === parent.right ? parent : undefined;
  const call = linkAfter(node) && linkAfter(parent);
  const passesOn = isCall(call) && /^(?:then|finally)$/.test(calleeName(call) ?? '') && call.arguments.length === 1;
  return passesOn ? call : undefined;
}

/** For `const name = …`: a later `await name` that is a statement of the same block, with no way around it. */
function laterAwaitOf(declarator: Node): Node | undefined {
  const declaration = parentOf(declarator);
  const block = declaration && parentOf(declaration);
  if (declarator.type !== 'VariableDeclarator' || declaration?.type !== 'VariableDeclaration') return undefined;
  const { id } = declarator;
  if (declaration.kind !== 'const' || id.type !== 'Identifier' || block?.type !== 'BlockStatement') return undefined;
  for (const statement of block.body.slice(block.body.indexOf(declaration) + 1)) {
    const expression = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    const awaited = expression?.type === 'AwaitExpression' ? expression.argument : undefined;
    if (awaited?.type === 'Identifier' && awaited.name === id.name) return awaited;
    if (jumps(statement)) break;
  }
  return undefined;
}

/** The same for a rejection of the promise that `expression` gives, which must be awaited or returned. */
export function exitOfRejection(expression: Node | undefined): Exit | undefined {
  const node = expression && withCasts(expression);
  const parent = node && parentOf(node);
  if (!node || !parent) return undefined;
  if (parent.type === 'AwaitExpression') return exitOfThrow(parent);
  const isReturned = parent.type === 'ReturnStatement' || (isFunction(parent) && parent.body === node);
  return isReturned ? exitFrom(node, true) : exitOfRejection(rejectsWith(node, parent) ?? laterAwaitOf(parent));
}
