// What a failing statement reads, and what lies around it.
import { isControlBlock } from './calls.js';
import { after, childrenOf, type Token } from './tokens.js';
import { isCaught } from './waits.js';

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

const KEYWORD =
  /^(?:as|async|await|const|delete|else|expect|false|function|if|in|instanceof|let|new|null|of|return|satisfies|this|throw|true|typeof|undefined|var|void|yield)$/;
/** Functions that call their callback and catch what it throws. `expect` does for `toThrow` and `rejects`. */
const CATCHER = /^(?:waitFor\w*|waitUntil|poll|retry|eventually|(?:async)?[pP]roperty|expect|throws|rejects)$/;

const isName = (token?: Token) => token?.type === 'IdentifierName';
const isDot = (token?: Token) => token?.value === '.' || token?.value === '?.';
const isCloser = (token?: Token) => (token?.value === ')' || token?.value === ']') && !!token.partner;
const isHeader = (closer: Token) => /^(?:if|for|while|await)$/.test(closer.partner?.previous?.value ?? '');
const endsOperand = (token?: Token) =>
  !!token &&
  ((isName(token) && !/^(?:await|return|throw|else|void|new|typeof)$/.test(token.value)) ||
    (isCloser(token) && !isHeader(token)));

/** The first and last token of the chain of names, calls and indexes that holds `token`. */
function chainAround(token: Token): [Token, Token] {
  let first = isCloser(token) ? (token.partner ?? token) : token;
  for (;;) {
    const before =
      first.previous?.value === '!' && endsOperand(first.previous.previous) ? first.previous.previous : first.previous;
    const isLinked = isName(first)
      ? isDot(before)
      : (isDot(first) || !first.startsLine) && (endsOperand(before) || isDot(before));
    if (!before || !isLinked) break;
    first = isCloser(before) ? (before.partner ?? before) : before;
  }
  let last = first.partner ?? first;
  for (let next = last.next; next; next = last.next) {
    const goesOn =
      isDot(next) ||
      isDot(last) ||
      (/^[([!]$/.test(next.value) && !next.startsLine) ||
      (last.value === 'new' && isName(next));
    if (!goesOn) break;
    last = next.partner && next.partner.start > next.start ? next.partner : next;
  }
  return [first, last];
}

function tokensFrom(first: Token | undefined, last: Token | undefined): Token[] {
  const tokens: Token[] = [];
  for (let token = first; token && last && token.start <= last.start; token = token.next) tokens.push(token);
  return tokens;
}

const isKey = ({ parent, previous, next }: Token) =>
  parent?.value === '{' && next?.value === ':' && /^[{,]$/.test(previous?.value ?? '');

/** The names that a list of parameters or a loop's pattern declares. */
function declaredIn(tokens: Token[]): Token[] {
  const follows = ({ previous, parent }: Token) =>
    /^(?:[([{,]|\.\.\.|const|let|var)$/.test(previous?.value ?? '') ||
    (previous?.value === ':' && parent?.value === '{');
  return tokens.filter((token) => isName(token) && !KEYWORD.test(token.value) && !isKey(token) && follows(token));
}

/** The parameters of the function whose body follows `end`, which is its `=>` or the last token of its head. */
function parametersBefore(end: Token): Token[] {
  let token = end.value === '=>' ? end.previous : end;
  if (token && isName(token) && end.value === '=>' && /^(?:[(,=]|async|=>|return)$/.test(token.previous?.value ?? ''))
    return [token];
  // Past a return type.
  for (let seen = 0; token && token.value !== ')' && seen < 12 && !/^[;=]$/.test(token.value); seen++)
    token = token.previous;
  return token?.value === ')' ? declaredIn(tokensFrom(token.partner?.next, token.previous)) : [];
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

/** The parenthesis that closes the head of the `if` or `for` which governs the statement or block that starts at `start`. */
function headBefore(start: Token): Token | undefined {
  const before = /^(?:throw|await|return)$/.test(start.previous?.value ?? '')
    ? start.previous?.previous
    : start.previous;
  return before?.value === ')' && isHeader(before) ? before : undefined;
}

/** The variables of the loops around `first`, and the parameters of the function that it is in. */
function variablesAround(first: Token): Token[] {
  const found: Token[] = [];
  for (let token: Token | undefined = first; token; token = token.parent) {
    for (let head = headBefore(token); head?.partner?.previous; head = headBefore(head.partner.previous)) {
      const inside = tokensFrom(head.partner.next, head.previous);
      const end = inside.findIndex(({ value, parent }) => /^(?:of|in|=)$/.test(value) && parent === head?.partner);
      if (head.partner.previous.value !== 'if') found.push(...declaredIn(inside.slice(0, Math.max(end, 0))));
    }
    const before = token.previous?.value === 'await' ? token.previous.previous : token.previous;
    const isBody = token.value === '{' && !isControlBlock(token) && !/^[(,=:[;{}]$/.test(before?.value ?? '');
    if (before && (before.value === '=>' || isBody)) return [...found, ...parametersBefore(before)];
  }
  return found;
}

/** The names that the declarations among `tokens` declare. */
const declarationsIn = (tokens: Token[]): Token[] =>
  tokens.flatMap(({ value, next }) =>
    /^(?:const|let|var)$/.test(value) && next ? declaredIn(tokensFrom(next, next.partner ?? next)) : [],
  );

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
  return tokens.flatMap(({ value, previous, next }) => {
    if (value !== name) return [];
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
  const isVariable = (each: Token) =>
    isName(each) &&
    !KEYWORD.test(each.value) &&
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

/** Whether the source shows that what is thrown at `token` will be caught, or retried. */
export function isCaughtAt(token: Token): boolean {
  for (let inner = token, bracket = token.parent; bracket; inner = bracket, bracket = bracket.parent) {
    const isCallback =
      bracket.value === '(' &&
      childrenOf(bracket).some(({ value, start }) => /^(?:=>|function)$/.test(value) && start < inner.start);
    if (isCallback && CATCHER.test(bracket.previous?.value ?? '')) return true;
  }
  return isCaught(token);
}

/** Whether `token` is in a call that is a whole statement, directly in the function passed in `paren`, with no `await`. */
export function isDropped(token: Token, paren: Token): boolean {
  const [first, last] = chainAround(token);
  let block = first.parent;
  while (block?.value === '{' && isControlBlock(block)) block = block.parent;
  const startsStatement =
    /^[;{}]$/.test(first.previous?.value ?? '') || (first.startsLine && endsOperand(first.previous));
  return (
    block?.value === '{' &&
    block.parent === paren &&
    startsStatement &&
    last.value === ')' &&
    isName(first) &&
    !/^(?:new|throw)$/.test(first.value)
  );
}
