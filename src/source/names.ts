// A source map names a frame after the function that it calls, and runners differ in whether they use that
// name. The source itself gives the same answer everywhere.
import { isControlBlock } from './calls.js';
import type { Token } from './tokens.js';

const LOOK_BACK = 40;

const isName = (token: Token | undefined): token is Token =>
  /^(?:IdentifierName|PrivateIdentifier)$/.test(token?.type ?? '');
const isStart = (token: Token) => token.partner === undefined || token.partner.start > token.start;

/** The tokens before `from` within the same brackets and statement, nearest first; a group stands as its opening. */
function* backFrom(from: Token, most = LOOK_BACK): Generator<Token> {
  for (
    let token = from.previous;
    token && token !== from.parent && token.value !== ';' && most-- > 0;
    token = token.previous
  ) {
    if (token.partner && !isStart(token)) token = token.partner;
    yield token;
  }
}

/** The parenthesis of the parameters before `token`, across a return type such as `: Promise<{ id: string }>`. */
function parametersBefore(token: Token): Token | undefined {
  let later = token;
  for (const earlier of backFrom(token)) {
    if (earlier.value === '(') return later === token || later.value === ':' ? earlier : undefined;
    if (/^(?:=|=>|\?|class|return)$/.test(earlier.value)) break;
    later = earlier;
  }
  return undefined;
}

/** The token before `token`, skipping type parameters. */
function beforeTypeParameters(token: Token): Token | undefined {
  if (!/^>+$/.test(token.previous?.value ?? '')) return token.previous;
  let depth = 0;
  for (const earlier of backFrom(token)) {
    if (/^>+$/.test(earlier.value)) depth += earlier.value.length;
    else if (earlier.value === '<' && --depth === 0) return earlier.previous;
  }
  return undefined;
}

/** The variable or key that the function after `token` is assigned to. */
function assignedName(before: Token | undefined): Token | undefined {
  const token = before?.value === 'async' ? before.previous : before;
  if (token?.value === ':') return /^[{,]$/.test(token.previous?.previous?.value ?? '') ? token.previous : undefined;
  if (token?.value !== '=') return undefined;
  const typed = token.previous?.previous;
  return typed?.value === ':' ? typed.previous : token.previous;
}

function arrowName(arrow: Token): Token | undefined {
  const start = parametersBefore(arrow) ?? arrow.previous;
  return start && assignedName(beforeTypeParameters(start));
}

/** The arrow of the function without braces whose expression holds `token`. */
function arrowOver(token: Token): Token | undefined {
  let later = token;
  for (const earlier of backFrom(token, 200)) {
    if (earlier.value === '=>') return later.value === '{' && later !== token ? undefined : earlier;
    if (earlier.value === ',' || (later.startsLine && isName(later) && !/^[^\w)\]}'"`]/.test(earlier.value))) break;
    if (later.startsLine && isName(later) && !isStart(later.previous ?? later)) break;
    later = earlier;
  }
  return undefined;
}

function qualified(name: Token | undefined): string | undefined {
  if (!isName(name)) return undefined;
  const members = name.parent;
  const keyword =
    members?.value === '{' ? [...backFrom(members, 12)].find(({ value }) => /^(?:class|[({])$/.test(value)) : undefined;
  const owner =
    keyword?.value === 'class' && isName(keyword.next) && keyword.next.value !== 'extends'
      ? keyword.next.value
      : undefined;
  if (!owner) return name.value;
  return name.value === 'constructor' ? `new ${owner}` : `${owner}.${name.value}`;
}

/** The name of the function whose code holds `from`; none for a callback or the top level. */
export function enclosingName(from: Token): string | undefined {
  for (let token: Token | undefined = from; token; token = token.parent) {
    if (token !== from && token.value === '{' && !isControlBlock(token)) {
      if (token.previous?.value === '=>') return qualified(arrowName(token.previous));
      const parameters = parametersBefore(token);
      const name = parameters && beforeTypeParameters(parameters);
      if (name?.value === '*' || name?.value === 'function') {
        return qualified(assignedName((name.value === '*' ? name.previous : name)?.previous));
      }
      if (isName(name)) return qualified(name);
    }
    const arrow = arrowOver(token);
    if (arrow) return qualified(arrowName(arrow));
  }
  return undefined;
}
