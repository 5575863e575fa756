// The variables that the code around a statement declares.
import { isControlBlock } from './calls.js';
import { isHeader, isKey, isName, KEYWORD, tokensFrom } from './expression.js';
import type { Token } from './tokens.js';

/** The names that a list of parameters or a loop's pattern declares. */
function declaredIn(tokens: Token[]): Token[] {
  const follows = ({ previous, parent }: Token) =>
    /^(?:[([{,]|\.\.\.|const|let|var)$/.test(previous?.value ?? '') ||
    (previous?.value === ':' && parent?.value === '{');
  return tokens.filter((token) => isName(token) && !KEYWORD.test(token.value) && !isKey(token) && follows(token));
}

/** The parameters of the function whose body follows `end`, which is its `=>` or the last token of its head. */
export function parametersBefore(end: Token): Token[] {
  let token = end.value === '=>' ? end.previous : end;
  if (token && isName(token) && end.value === '=>' && /^(?:[(,=]|async|=>|return)$/.test(token.previous?.value ?? ''))
    return [token];
  // Past a return type.
  for (let seen = 0; token && token.value !== ')' && seen < 12 && !/^[;=]$/.test(token.value); seen++)
    token = token.previous;
  return token?.value === ')' ? declaredIn(tokensFrom(token.partner?.next, token.previous)) : [];
}

/** The parenthesis that closes the head of the `if` or `for` which governs the statement or block that starts at `start`. */
export function headBefore(start: Token): Token | undefined {
  const before = /^(?:throw|await|return)$/.test(start.previous?.value ?? '')
    ? start.previous?.previous
    : start.previous;
  return before?.value === ')' && isHeader(before) ? before : undefined;
}

/** The variables of the loops around `first`, and the parameters of the function that it is in. */
export function variablesAround(first: Token): Token[] {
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
export const declarationsIn = (tokens: Token[]): Token[] =>
  tokens.flatMap(({ value, next }) =>
    /^(?:const|let|var)$/.test(value) && next ? declaredIn(tokensFrom(next, next.partner ?? next)) : [],
  );
