// Variables: where they are declared, and where they are used.
import { namesIn } from './chains.js';
import type { Source } from './source.js';
import { ancestorsOf, childrenOf, isFunction, ownNodesOf, parentOf, type Identifier, type Node } from './tree.js';

/** Whether `node` is the name of a variable, and not that of a property or a label. */
export function isVariable(node: Node): node is Identifier {
  const parent: { property?: Node; key?: Node; label?: Node; imported?: Node; computed?: boolean; type?: string } =
    (parentOf(node) as object | undefined) ?? {};
  const isName = (parent.property === node || parent.key === node) && !parent.computed;
  return (
    node.type === 'Identifier' &&
    !isName &&
    parent.label !== node &&
    parent.imported !== node &&
    parent.type !== 'PrivateName'
  );
}

const uses = new WeakMap<Source, Map<string, Identifier[]>>();

/** Every variable of this name in the file, where it is declared too. */
export function usesOf(name: string, source: Source): Identifier[] {
  let byName = uses.get(source);
  if (!byName) {
    uses.set(source, (byName = new Map<string, Identifier[]>()));
    for (const use of source.nodes.filter(isVariable)) {
      if (!byName.get(use.name)?.push(use)) byName.set(use.name, [use]);
    }
  }
  return byName.get(name) ?? [];
}

/** Whether `node` only gives something to other files, as in `export { node }` or `module.exports = { node }`. */
export function isExport(node: Node): boolean {
  const parent = parentOf(node);
  const owner = parent?.type === 'ObjectProperty' ? parentOf(parentOf(parent) ?? parent) : parent;
  if (owner?.type !== 'AssignmentExpression') return parent?.type === 'ExportSpecifier';
  const { root, members } = namesIn(owner.left);
  return root === 'exports' || (root === 'module' && members[0] === 'exports');
}

/** The names that a declaration, a parameter or a pattern declares. */
function declaredIn(node: Node | null | undefined): Identifier[] {
  // Listing the children tells each its parent.
  const children = node ? childrenOf(node) : [];
  switch (node?.type) {
    case 'Identifier':
      return [node];
    case 'AssignmentPattern':
      return declaredIn(node.left);
    case 'ObjectProperty':
      return declaredIn(node.value);
    case 'VariableDeclarator':
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
      return declaredIn(node.id);
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier':
      return [node.local];
    case 'ArrayPattern':
    case 'ObjectPattern':
    case 'RestElement':
    case 'TSParameterProperty':
    case 'VariableDeclaration':
    case 'ImportDeclaration':
    case 'ExportNamedDeclaration':
      return children.flatMap(declaredIn);
    default:
      return [];
  }
}

function loopVariables(node: Node): Identifier[] {
  const isLoop = node.type === 'ForOfStatement' || node.type === 'ForInStatement';
  const head = node.type === 'ForStatement' ? node.init : isLoop ? node.left : undefined;
  return head?.type === 'VariableDeclaration' ? declaredIn(head) : [];
}

const scopes = new WeakMap<Node, Map<string, Identifier>>();

/** The variables whose scope is `node`. */
function scopeOf(node: Node): Map<string, Identifier> {
  const known = scopes.get(node);
  if (known) return known;
  const isVar = (each: Node) => each.type === 'VariableDeclaration' && each.kind === 'var';
  const declaring = [
    ...(isFunction(node) || node.type === 'Program' ? ownNodesOf(node).filter(isVar) : []),
    ...(isFunction(node) ? node.params : node.type === 'CatchClause' ? [node.param] : []),
    ...(node.type === 'Program' || node.type === 'BlockStatement' ? node.body : []),
    ...(node.type === 'SwitchStatement'
      ? node.cases.flatMap(childrenOf).filter(({ type }) => type !== 'Identifier')
      : []),
  ];
  const scope = new Map([...declaring.flatMap(declaredIn), ...loopVariables(node)].map((each) => [each.name, each]));
  scopes.set(node, scope);
  return scope;
}

/** Where the variable that `name` means at `from` is declared; `undefined` for a global. */
export function declarationOf(name: string, from: Node): Identifier | undefined {
  for (const [parent] of ancestorsOf(from)) {
    const found = scopeOf(parent).get(name);
    if (found) return found;
  }
  return undefined;
}

/** The variables of the loops around `node` and the parameters of its function, unless others of their names hide them. */
export function variablesAround(node: Node): Identifier[] {
  const found: Identifier[] = [];
  for (const [parent] of ancestorsOf(node)) {
    found.push(...(isFunction(parent) ? parent.params.flatMap(declaredIn) : loopVariables(parent)));
    if (isFunction(parent)) break;
  }
  return found.filter((each) => each.name !== 'this' && declarationOf(each.name, node) === each);
}
