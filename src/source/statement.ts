// The variables that a failing statement reads.
import { calleeName, callTaking, chainAround, linkAfter, namesIn, propertyName } from './chains.js';
import { changeOf, type Change } from './changes.js';
import type { Place, Source } from './source.js';
import {
  ancestorsOf,
  childrenOf,
  endOf,
  functionAround,
  holds,
  isCall,
  isFunction,
  isMember,
  nodesIn,
} from './tree.js';
import { ownNodesOf, parentOf, startOf, withCasts, withoutCasts, type Identifier, type Node } from './tree.js';
import { declarationOf, isVariable, usesOf, variablesAround } from './variables.js';

/** A use of a variable or of `this`, as in `order.lines[0].count`. */
export interface Reference {
  name: string;
  node: Node;
  /** The properties that are read from it in turn, each with its source text. A key may be a variable. A method that is called is not among them. */
  path: { key: string | Identifier; text: string }[];
  /** The last of `path` is what was wanted, so the object before it is the one to show. */
  isRead: boolean;
  /** With its `path`, it is a whole argument of the statement's own calls. */
  isArgument: boolean;
  /** What the statement may have done to the value at the end of `path`. */
  change?: Change;
}

function stepOf(member: Node, source: Source): Reference['path'][number] | undefined {
  if (!isMember(member)) return undefined;
  const [name, { property }] = [propertyName(member), member];
  if (name !== undefined) return { key: name, text: `.${name}` };
  const isLiteral = property.type === 'StringLiteral' || property.type === 'NumericLiteral';
  const key = isLiteral ? String(property.value) : property.type === 'Identifier' ? property : undefined;
  return key === undefined ? undefined : { key, text: `[${source.textOf(property)}]` };
}

function referenceAt(node: Node, statement: Node, source: Source): Reference {
  const name = node.type === 'Identifier' ? node.name : 'this';
  const path: Reference['path'] = [];
  let end = withCasts(node);
  for (let next = linkAfter(end); next; next = linkAfter(end)) {
    const step = isCall(linkAfter(withCasts(next))) ? undefined : stepOf(next, source);
    if (!step) break;
    path.push(step);
    end = withCasts(next);
  }
  const [call, change] = [callTaking(end), changeOf(end, node, statement, source)];
  return {
    name,
    node,
    path,
    isRead: path.length > 0 && !linkAfter(end),
    isArgument: !!call && chainAround(call) === statement,
    change,
  };
}

/** Whether `node` is declared as a function, a class or a whole module, none of which is listed. */
function isCode(declaration: Node): boolean {
  const parent = parentOf(declaration);
  if (parent?.type === 'VariableDeclarator') return !!parent.init && isFunction(withoutCasts(parent.init));
  const isNamed =
    (parent?.type === 'FunctionDeclaration' || parent?.type === 'ClassDeclaration') && parent.id === declaration;
  return isNamed || parent?.type === 'ImportNamespaceSpecifier';
}

/** Whether `node` reads a value from around `code`: not a global, not a callee, and not a variable of a callback within it. */
function readsFromAround(node: Node, code: Node): boolean {
  if (node.type === 'ThisExpression') {
    const bindsThis = (each: Node) => isFunction(each) && each.type !== 'ArrowFunctionExpression';
    return ![...ancestorsOf(node)].some(([parent]) => bindsThis(parent) && holds(code, startOf(parent)));
  }
  const declaration = isVariable(node) && declarationOf(node.name, node);
  if (!declaration || holds(code, startOf(declaration)) || node.name === 'expect') return false;
  const next = linkAfter(withCasts(node));
  // A function or a module may still have a property that is data.
  return isMember(next) ? !(isCode(declaration) && isCall(linkAfter(next))) : !next && !isCode(declaration);
}

/** As in `if (left > right) fail('not sorted')`. */
function conditionOf(chain: Node): Node | undefined {
  if (/^(?:expect|assert)/.test(namesIn(chain).root ?? '')) return undefined;
  for (const [parent, child] of ancestorsOf(chain)) {
    if (parent.type === 'IfStatement') return child === parent.consequent ? parent.test : undefined;
    const isOnTheWay = /^(?:AwaitExpression|(?:Expression|Throw|Return|Block)Statement)$/.test(parent.type);
    if (!isOnTheWay || childrenOf(parent)[0] !== child) break;
  }
  return undefined;
}

/** For `response.status`, the `body` of an earlier `const body = await response.json()`, since a body can be read only once. */
function bodyOf({ name, node, path }: Reference): Identifier[] {
  const fn = /^\.(?:status|ok)$/.test(path[0]?.text ?? '') ? functionAround(node) : undefined;
  const bodies = (fn ? ownNodesOf(fn) : []).flatMap((each) => {
    if (each.type !== 'VariableDeclarator' || each.id.type !== 'Identifier' || !each.init) return [];
    const value = withoutCasts(each.init);
    const call = value.type === 'AwaitExpression' && startOf(each) < startOf(node) ? value.argument : undefined;
    const isBody = call && /^(?:json|text)$/.test(calleeName(call) ?? '') && namesIn(call).root === name;
    return isBody && declarationOf(each.id.name, node) === each.id ? each.id : [];
  });
  return bodies.slice(-1);
}

/** The properties from which the file gives a variable of this name its value: `{ password: name }`, `name = user.password`. */
export function sourcesOf(name: string, source: Source): string[] {
  return usesOf(name, source).flatMap((use) => {
    const parent = parentOf(use);
    if (parent?.type === 'ObjectProperty' || parent?.type === 'ImportSpecifier')
      return source.textOf('key' in parent ? parent.key : parent.imported);
    const isDeclared = parent?.type === 'VariableDeclarator' && parent.id === use;
    const isAssigned = parent?.type === 'AssignmentExpression' && parent.left === use;
    const value = isDeclared ? parent.init : isAssigned ? parent.right : undefined;
    const bare = value ? withoutCasts(value) : undefined;
    return (bare?.type === 'Identifier' ? bare.name : propertyName(bare)) ?? [];
  });
}

/** The chain of calls that a frame at `node` is running. */
const statementAt = (node: Node): Node =>
  chainAround(node.type === 'ThrowStatement' || node.type === 'AwaitExpression' ? (childrenOf(node)[0] ?? node) : node);

/** The first and last line of the innermost statement at `place`. None for one that declares a test. */
export function linesOfStatement(source: Source, place: Partial<Place>): [number, number] | undefined {
  const isWhole = (node?: Node) =>
    !node || /(?:Statement|Declaration|Program|Case|Body)$/.test(node.type) || isFunction(node);
  let node = source.nodeAt(place);
  if (!node || (isWhole(node) && !/^(?:Expression|Return|Throw)Statement$/.test(node.type))) return undefined;
  for (const [parent] of isWhole(node) ? [] : ancestorsOf(node)) {
    const isSimple = /^(?:(?:Expression|Return|Throw)Statement|VariableDeclaration)$/.test(parent.type);
    if (isSimple || !isWhole(parent)) node = parent;
    if (isWhole(parent)) break;
  }
  const declares = ownNodesOf(node).some((each) => /^(?:test|hook|suite)$/.test(source.declaredBy(each)?.kind ?? ''));
  return declares ? undefined : [source.placeOf(node).line, source.placeOf(endOf(node) - 1).line];
}

/** The properties in the chain of the statement at `node`: `not` and `toBe` in `expect(total).not.toBe(0)`. */
export const membersOfStatement = (node: Node): string[] => namesIn(statementAt(node)).members;

/** Whether the statement at `node` is an assertion whose message shows both of its operands whole, or their difference. */
export function comparesOperands(node: Node): boolean {
  const { root, members } = namesIn(statementAt(node));
  if (root === 'assert') return /^(?:deep(?:Strict)?E|strictE|e)qual$/.test(members.join('.'));
  return root === 'expect' && /^(?:soft\.)?(?:toBe|toEqual|toStrictEqual)$/.test(members.join('.'));
}

/** The variables that explain a failure at `node`: those of its statement in order, and then those around it. */
export function referencesAt(node: Node, source: Source): Reference[] {
  const statement = statementAt(node);
  // A position that no source map covers may be anywhere.
  if (/(?:Statement|Declaration|Program)$/.test(statement.type) || isFunction(statement)) return [];
  const own = [statement, conditionOf(statement) ?? []]
    .flat()
    .flatMap((code) =>
      [...nodesIn(code)]
        .filter((each) => readsFromAround(each, code))
        .map((each) => referenceAt(each, statement, source)),
    );
  const others = [...own.flatMap(bodyOf), ...variablesAround(statement)];
  return [
    ...own,
    ...others.map((each) => ({ name: each.name, node: each, path: [], isRead: false, isArgument: false })),
  ];
}
