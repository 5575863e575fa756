// The extent of an expression, as far as tokens tell it.
import type { Token } from './tokens.js';

export const KEYWORD =
  /^(?:as|async|await|const|delete|else|expect|false|function|if|in|instanceof|let|new|null|of|return|satisfies|this|throw|true|typeof|undefined|var|void|yield)$/;

export const isName = (token?: Token) => token?.type === 'IdentifierName';
export const isDot = (token?: Token) => token?.value === '.' || token?.value === '?.';
const isCloser = (token?: Token) => (token?.value === ')' || token?.value === ']') && !!token.partner;
export const isHeader = (closer: Token) => /^(?:if|for|while|await)$/.test(closer.partner?.previous?.value ?? '');
export const endsOperand = (token?: Token) =>
  !!token &&
  ((isName(token) && !/^(?:await|return|throw|else|void|new|typeof)$/.test(token.value)) ||
    (isCloser(token) && !isHeader(token)));

/** The first and last token of the chain of names, calls and indexes that holds `token`. */
export function chainAround(token: Token): [Token, Token] {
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

export function tokensFrom(first: Token | undefined, last: Token | undefined): Token[] {
  const tokens: Token[] = [];
  for (let token = first; token && last && token.start <= last.start; token = token.next) tokens.push(token);
  return tokens;
}

export const isKey = ({ parent, previous, next }: Token) =>
  parent?.value === '{' && next?.value === ':' && /^[{,]$/.test(previous?.value ?? '');
