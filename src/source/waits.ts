import { isControlBlock } from './calls.js';
import { childrenOf, type Token } from './tokens.js';

const WAITS = /^(?:await|return|yield)$/;
const CONTINUES_A_LINE = /^(?:await|yield|new|typeof|void|in|of|as|instanceof)$/;

const isKeyword = ({ type, value, previous }: Token, words: RegExp) =>
  type === 'IdentifierName' && words.test(value) && !/^\??\.$/.test(previous?.value ?? '');

const isBlock = (brace: Token) => /^(?:\)|=>)$/.test(brace.previous?.value ?? '') || isControlBlock(brace);

/** Whether the line break before `token` ends a statement that has no semicolon. */
function startsStatement(token: Token): boolean {
  const { previous } = token;
  if (!token.startsLine || !previous || token.type !== 'IdentifierName') return false;
  return previous.type === 'Punctuator' ? /^[)\]}]$/.test(previous.value) : !CONTINUES_A_LINE.test(previous.value);
}

/**
 * The `await` or `return` that takes the expression at `from`, within the function passed in `paren`.
 * For a function that is one expression, that expression's first token.
 */
export function waitingToken(from: Token, paren: Token | undefined): Token | undefined {
  for (let token: Token | undefined = from; token && token !== paren; token = token.previous) {
    if (isKeyword(token, WAITS)) return token;
    if (token.parent === paren && token.value === '=>') {
      return token === from || token.next?.value === '{' ? undefined : token.next;
    }
    if (token.partner && token.partner.start < token.start) token = token.partner;
    else if (token.value === ';' || (token.value === '{' && isBlock(token)) || startsStatement(token)) break;
  }
  // An engine may place an `await` at the start of its statement: `const order = await pending`.
  for (let token = from.next; token && !token.startsLine && token.parent === from.parent; token = token.next) {
    if (token.value === 'await') return token;
    if (token.type !== 'IdentifierName' && token.value !== '=') break;
  }
  return undefined;
}

/** Whether `token` is in the braces of the function passed in `paren`, rather than in its signature. */
export const isInStatements = (token: Token, paren: Token): boolean => {
  for (let bracket = token.parent; bracket && bracket !== paren; bracket = bracket.parent) {
    if (bracket.value === '{' && isBlock(bracket)) return true;
  }
  return false;
};

/** Whether `token` is in a function that is written within the bracket `body`. */
function isNested(token: Token, body: Token): boolean {
  for (let bracket = token.parent; bracket && bracket !== body; bracket = bracket.parent) {
    if (bracket.value === '{' && isBlock(bracket) && !isControlBlock(bracket)) return true;
  }
  return false;
}

/** The `=>` or `function` of the function that is written as an argument in `paren`. */
export const functionIn = (paren: Token): Token | undefined =>
  childrenOf(paren).find(({ value }) => value === '=>' || value === 'function');

/**
 * The only place where the function written in `paren` returns a value: a `return`, or the expression that it is.
 * One that has an `await` and seems to return `atOnce` was compiled to promises of a library's, and may still wait.
 */
export function soleReturn(paren: Token, atOnce: boolean): Token | undefined {
  const start = functionIn(paren);
  if (!start) return undefined;
  const isExpression = start.value === '=>' && start.next?.value !== '{';
  const body = isExpression
    ? paren
    : childrenOf(paren).find(({ value, start: at }) => value === '{' && at > start.start);
  const returns: Token[] = [];
  for (let token = start.next; body && token && token !== body.partner; token = token.next) {
    if (!isKeyword(token, WAITS) || isNested(token, body)) continue;
    if (token.value !== 'return' && atOnce) return undefined;
    const hasValue = token.next && !token.next.startsLine && !/^[;}:]$/.test(token.next.value);
    if (token.value === 'return' && hasValue) returns.push(token);
  }
  if (isExpression) return start.next;
  return returns.length === 1 ? returns[0] : undefined;
}

/** Whether `token` is in a `try` block that has a `catch`. */
export function isCaught(token: Token): boolean {
  for (let bracket = token.parent; bracket; bracket = bracket.parent) {
    if (bracket.previous?.value === 'try' && bracket.partner?.next?.value === 'catch') return true;
  }
  return false;
}
