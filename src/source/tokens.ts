import jsTokens from 'js-tokens';

/** A token that is neither white space nor a comment, linked to its neighbours. "Memory" in docs/architecture.md says why it is a class. */
export class Token {
  next?: Token = undefined;
  /** For a bracket, the other of its pair. */
  partner?: Token = undefined;

  constructor(
    readonly type: string,
    readonly value: string,
    readonly start: number,
    /** A line break comes before it. */
    readonly startsLine: boolean,
    readonly previous?: Token,
    /** The opening bracket that it lies within. */
    public parent?: Token,
  ) {}
}

const IGNORED = new Set(['WhiteSpace', 'SingleLineComment', 'MultiLineComment', 'HashbangComment']);
const OPENING = new Set(['(', '[', '{']);
const CLOSING = new Set([')', ']', '}']);

// `<T,>`, `<T extends U>` and `<T>(value: T) => T`, which the tokenizer would take for the start of a JSX element.
const TYPE_PARAMETERS = /<(?=\s*(?:const\s+)?([\w$]+)\s*(?:,|extends\s|=|(>)\s*\())/g;

/** `text` with another operator in place of the `<` of each list of type parameters. */
const withoutTypeParameters = (text: string) =>
  text.replace(TYPE_PARAMETERS, (_, name: string, closed?: string) =>
    closed && text.includes(`</${name}>`) ? '<' : '%',
  );

/**
 * The first token, which leads to the others. Tokens are enough to tell a test's body from a helper, in any dialect and in a
 * file that does not parse.
 */
export function tokenize(text: string, jsx: boolean): Token | undefined {
  let first: Token | undefined;
  let parent: Token | undefined;
  let previous: Token | undefined;
  let start = 0;
  let startsLine = true;
  try {
    for (const { type, value: read } of jsx ? jsTokens(withoutTypeParameters(text), { jsx }) : jsTokens(text)) {
      if (type === 'LineTerminatorSequence') startsLine = true;
      else if (!IGNORED.has(type)) {
        const value = read.includes('%') ? text.slice(start, start + read.length) : read;
        const token: Token = new Token(type, value, start, startsLine, previous, parent);
        const isPunctuation = type === 'Punctuator' || type === 'JSXPunctuator';
        if (type === 'TemplateHead' || (isPunctuation && OPENING.has(value))) parent = token;
        else if (parent && (type === 'TemplateTail' || (isPunctuation && CLOSING.has(value)))) {
          token.partner = parent;
          parent.partner = token;
          parent = token.parent = parent.parent;
        }
        if (previous) previous.next = token;
        else first = token;
        previous = token;
        startsLine = false;
      }
      start += read.length;
    }
  } catch {
    // A literal of millions of characters overflows the tokenizer's expression. The tokens so far are good.
  }
  return first;
}

/** `first` and every `step`th token after it. */
export function tokensFrom(first: Token | undefined, step = 1): Token[] {
  const tokens: Token[] = [];
  for (let token = first, at = 0; token; token = token.next, at++) if (at % step === 0) tokens.push(token);
  return tokens;
}

/** The token after `token`, or after the whole group that it opens. */
export const after = (token: Token): Token | undefined =>
  (token.partner && token.partner.start > token.start ? token.partner : token).next;

/** The tokens directly within a bracket; a nested group stands as its opening bracket. */
export function childrenOf(bracket: Token): Token[] {
  const children: Token[] = [];
  for (let token = bracket.next; token && token !== bracket.partner; token = after(token)) children.push(token);
  return children;
}
