// The variables that a failing statement reads.
import { chainAround, isDot, isKey, isName, KEYWORD, tokensFrom } from './expression.js';
import { after, type Token } from './tokens.js';
import { declarationsIn, headBefore, parametersBefore, variablesAround } from './variables.js';

/** A use of a variable, as in `order.lines[0].count`. */
export interface Reference {
  /** The variable. */
  token: Token;
  /** The properties that are read from it in turn, each with its source text. A key may be a variable. A method that is called is not among them. */
  path: { key: string | Token; text: string }[];
  /** The last of `path` is what was wanted, so the object before it is the one to show. */
  isRead: boolean;
  /** It is a whole argument of the statement's own calls. */
  isArgument: boolean;
}

function referenceAt(token: Token, level: Token | undefined): Reference {
  const path: Reference['path'] = [];
  let next = token.next;
  for (;;) {
    if (next?.value === '!') next = next.next;
    const key = next?.next;
    if (key && isDot(next) && isName(key)) path.push({ key: key.value, text: `.${key.value}` });
    else if (next?.value === '[' && key?.next?.value === ']' && /^(?:Numeric|String)Literal$/.test(key.type)) {
      path.push({ key: key.value.replace(/^['"]|['"]$/g, ''), text: `[${key.value}]` });
    } else if (next?.value === '[' && key?.next?.value === ']' && isName(key))
      path.push({ key, text: `[${key.value}]` });
    else break;
    next = next && !isDot(next) ? after(next) : key.next;
  }
  const isCalled = next?.value === '(';
  const isAlone = /^[(,]$/.test(token.previous?.value ?? '') && /^[),]$/.test(next?.value ?? '');
  return {
    token,
    path: isCalled ? path.slice(0, -1) : path,
    isRead: path.length > 0 && !isCalled && next?.value !== '[',
    isArgument: isAlone && path.length === 0 && token.parent?.parent === level,
  };
}

/** For `response.status`, the `body` of an earlier `const body = await response.json()`, since a body can be read only once. */
function bodyOf({ token, path }: Reference, first: Token): Token[] {
  const earlier = /^(?:status|ok)$/.test(path[0]?.text.slice(1) ?? '') ? tokensFrom(first.parent, first) : [];
  const reading = earlier.findLast(
    ({ value, previous, next }) =>
      value === token.value && previous?.value === 'await' && /^(?:json|text)$/.test(next?.next?.value ?? ''),
  );
  const sign = reading?.previous?.previous;
  return sign?.value === '=' && sign.previous && isName(sign.previous) ? [sign.previous] : [];
}

/** The properties from which the file gives a variable of this name its value: `{ password: name }`, `name = user.password`. */
export function sourcesOf(name: string, { tokens }: { tokens: Token[] }): string[] {
  const uses = tokens.filter(({ value }) => value === name);
  return uses.flatMap(({ previous, next }) => {
    if (previous?.value === ':' && previous.previous && isKey(previous.previous)) return previous.previous.value;
    const last = next?.value === '=' && next.next && isName(next.next) ? chainAround(next.next)[1] : undefined;
    return last && isName(last) ? last.value : [];
  });
}

/** The variables that explain a failure at `token`: those of its statement in order, and then those around it. */
export function referencesAt(token: Token): Reference[] {
  const [first, last] = chainAround(token);
  const opening = /^(?:throw|new)$/.test(first.previous?.value ?? '') && first.previous ? first.previous : first;
  // As in `if (left > right) fail('not sorted')`.
  const isFirstInBlock = /^(?:throw|await|return)$/.test(opening.previous?.value ?? '')
    ? opening.previous?.previous
    : opening.previous;
  const head = headBefore(opening) ?? (isFirstInBlock?.value === '{' ? headBefore(isFirstInBlock) : undefined);
  const condition =
    head?.partner?.previous?.value === 'if' && !/^(?:expect|assert)/.test(first.value)
      ? tokensFrom(head.partner, head)
      : [];
  const tokens = [...tokensFrom(first, last), ...condition];
  // A callback within the statement has variables of its own.
  const parameters = tokens.flatMap((each) => {
    if (each.value === '=>') return parametersBefore(each);
    return each.value === '{' && each.previous?.value === ')' ? parametersBefore(each.previous) : [];
  });
  const inner = [...parameters, ...declarationsIn(tokens)];
  const hasOtherThis = tokens.some(
    ({ value, previous }) => /^(?:function|class)$/.test(value) || (value === '{' && previous?.value === ')'),
  );
  const isVariable = (each: Token) =>
    isName(each) &&
    (!KEYWORD.test(each.value) || (each.value === 'this' && !hasOtherThis)) &&
    !isDot(each.previous) &&
    !isKey(each) &&
    each.next?.value !== '(' &&
    !inner.some(({ value }) => value === each.value);
  const own = tokens.filter(isVariable).map((each) => referenceAt(each, first.parent));
  const isShadowed = (each: Token) =>
    declarationsIn(tokensFrom(each.next, first)).some(({ value }) => value === each.value);
  const others = [...own.flatMap((each) => bodyOf(each, first)), ...variablesAround(first)].filter(
    (each) => !isShadowed(each),
  );
  return [...own, ...others.map((each) => ({ token: each, path: [], isRead: false, isArgument: false }))];
}
