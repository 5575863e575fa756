// The tokens of a function's compiled text. Matchers run in browsers too, whose bundles are not to hold a parser.
import jsTokens from 'js-tokens';

/** A token that is neither white space nor a comment, linked to its neighbours. */
export interface Token {
  type: string;
  value: string;
  /** A line break comes before it. */
  startsLine: boolean;
  previous?: Token;
  next?: Token;
  /** The opening bracket that it lies within. */
  parent?: Token;
  /** For an opening bracket, the other of its pair. */
  closer?: Token;
  /** For a closing bracket, the other of its pair. */
  opener?: Token;
}

const IGNORED = new Set(['WhiteSpace', 'SingleLineComment', 'MultiLineComment']);

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let parent: Token | undefined;
  let startsLine = true;
  for (const { type, value } of jsTokens(text)) {
    if (type === 'LineTerminatorSequence') startsLine = true;
    else if (!IGNORED.has(type)) {
      const token: Token = { type, value, startsLine, previous: tokens.at(-1), parent };
      const sign = type === 'Punctuator' ? value : '';
      if (type === 'TemplateHead' || /^[([{]$/.test(sign)) parent = token;
      else if (parent && (type === 'TemplateTail' || /^[)\]}]$/.test(sign))) {
        token.opener = parent;
        parent.closer = token;
        parent = token.parent = parent.parent;
      }
      if (token.previous) token.previous.next = token;
      tokens.push(token);
      startsLine = false;
    }
  }
  return tokens;
}

/** Whether `brace` opens the block of an `if`, a loop or the like, and not a function's. */
export function isControlBlock({ previous }: Token): boolean {
  if (previous?.value === ')')
    return /^(?:if|for|while|switch|catch|await)$/.test(previous.opener?.previous?.value ?? '');
  return /^(?:else|try|catch|finally|do)$/.test(previous?.value ?? '');
}

/** The token after `token`, or after the whole group that it opens. */
export const after = (token: Token): Token | undefined => (token.closer ?? token).next;

/** The tokens directly within a bracket; a nested group stands as its opening bracket. */
export function childrenOf(bracket: Token): Token[] {
  const children: Token[] = [];
  for (let token = bracket.next; token && token !== bracket.closer; token = after(token)) children.push(token);
  return children;
}
