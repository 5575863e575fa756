const HEAD = /^(?:(?:async\s+)?[\w$]+\s*(?==>)|[^()]*\([^()]*\)\s*)(?:=>\s*)?/;
// Istanbul puts these in every function that it measures.
const COUNTER = /\bcov_\w+\(\)/g;
const KEYWORD_BEFORE_BRACKET = /(?<![\w$.#])(?:if|for|while|switch|return|typeof|await)\s*\(/g;
// Sought in strings and comments too, where a false find only leaves the matcher alone. chai's `should` needs no call.
const MAY_ASSERT = /(?:[^\s!&|?:=<>+*%,;({[-])\s*\(|`|\b(?:new|throw|should)\b/;
const STRING_OR_COMMENT = /(["'])(?:\\.|(?!\1).)*\1|\/\/.*|\/\*[^]*?\*\//g;
const RETURNS_A_VALUE = /(?<![\w$.])return\b[ \t]*(?!undefined\b|void\b)[^\s;}]/;

/** Whether the source of `fn` shows that it answers with a value and calls nothing, so that it cannot have asserted. */
export function isPredicate(fn: (...args: never[]) => unknown): boolean {
  const source = Function.prototype.toString.call(fn);
  const head = HEAD.exec(source);
  if (!head) return false;
  const body = source.slice(head[0].length).replace(COUNTER, '');
  if (MAY_ASSERT.test(body.replace(KEYWORD_BEFORE_BRACKET, ';('))) return false;
  const code = body.replace(STRING_OR_COMMENT, (_, quote?: string) => (quote ? '""' : '')).trim();
  return RETURNS_A_VALUE.test(code.startsWith('{') ? code : `return ${code}`);
}
