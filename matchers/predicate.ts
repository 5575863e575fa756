// Tells from a definition's source whether its `undefined` is an answer that went missing, or means that it asserted
// and has nothing to return. In doubt it is the second, since such definitions must keep passing.
import { after, childrenOf, isControlBlock, tokenize, type Token } from './tokens.js';

// Istanbul puts these in every function that it measures.
const COUNTER = /\bcov_\w+\(\)/g;
// These need no call: chai has getters, and a function of node:assert may be passed on.
const IS_ASSERTING = /^(?:assert|expect|should)$|^_+(?:node_?)?assert/;
// `forEach` is how assertions are repeated.
const CALL_ASSERTS =
  /(?:[aA]ssert|[eE]xpect|[sS]hould|[vV]erify|[eE]nsure|[vV]alidate|^check|^must|Throw|Fail)(?![a-z])|^(?:forEach|to(?:Be|Have|Equal|Match|Contain)\w*)$/;
// Calls that give `undefined` for "not there", and the language's own that answer yes or no.
const LOOKS_UP =
  /^(?:(?:find|get|lookup|lookUp)(?:[A-Z]\w*)?|at|pop|shift|deref|peek|includes|some|every|has|hasOwn\w*|test|(?:starts|ends)With|is(?:Array|Integer|Finite|NaN)|Boolean)$/;
// Assertion libraries have such names too, but are not reached through `?.`.
const ASKS = /^(?:is|has|can|contains|matches|equals)(?![a-z])/;
const NO_CALLEE = /^(?:if|for|while|switch|return|typeof|await|yield|void|in|of)$/;
const CHOOSES = /^(?:&&|\|\||\?\?|\?|:|,)$/;
const DRIVES_ASYNC = /(?:__awaiter|__async|_async_to_generator|_asyncToGenerator)\d*$/;

/** The tokens of an expression, with each bracket standing for its group. */
type Expression = Token[];

const isName = (token: Token | undefined) => token?.type === 'IdentifierName';
const isTemplate = ({ type }: Token) => type === 'NoSubstitutionTemplate' || type === 'TemplateHead';

function* within(tokens: Token[]): Generator<Token> {
  const end = tokens.at(-1) && after(tokens.at(-1) as Token);
  for (let token = tokens[0]; token && token !== end; token = token.next) yield token;
}

function isCall(token: Token): boolean {
  const { previous } = token;
  if (token.value !== '(' && !isTemplate(token)) return false;
  return isName(previous) ? !NO_CALLEE.test(previous?.value ?? '') : /^(?:[)\]]|\?\.)$/.test(previous?.value ?? '');
}

function isAssertion({ type, value, next }: Token): boolean {
  const isUsed = /^(?:[(.]|\?\.)$/.test(next?.value ?? '') || (next?.value === ')' && next.next?.value === '(');
  return type === 'IdentifierName' && (IS_ASSERTING.test(value) || (isUsed && CALL_ASSERTS.test(value)));
}

/** The name that `paren` calls. Compilers write the call of an import as `(0, module.name)(…)`. */
function calleeOf({ previous }: Token): string {
  return (previous?.value === ')' || previous?.value === '?.' ? previous.previous : previous)?.value ?? '';
}

/** The operands whose value `expression` may have. */
function outcomesOf(expression: Expression): Expression[] {
  const outcomes: Expression[] = [[]];
  for (const token of expression) {
    if (token.value === ',') outcomes.splice(0, Infinity, []);
    // What comes before a `?` is only its condition.
    else if (token.value === '?') outcomes.splice(-1, 1, []);
    else if (CHOOSES.test(token.value)) outcomes.push([]);
    else if (!/^(?:await|yield)$/.test(token.value)) outcomes.at(-1)?.push(token);
  }
  return outcomes.flatMap((outcome) =>
    outcome.length === 1 && outcome[0]?.value === '(' ? outcomesOf(childrenOf(outcome[0])) : [outcome],
  );
}

const isNothing = (outcome: Expression) => /^(?:undefined|void 0|)$/.test(outcome.map(({ value }) => value).join(' '));

/** An object is a result with `pass`, which some definitions return only when they fail. */
const isResult = (outcome: Expression) => outcome[0]?.value === '{';

/** The expression that starts at `first` and ends with its statement. */
function expressionFrom(first: Token | undefined): Expression {
  const expression: Expression = [];
  for (let token = first; token && token !== first?.parent?.closer && token.value !== ';'; token = after(token)) {
    const isAfterOperand =
      !/Punctuator$/.test(token.previous?.type ?? '') || /^[)\]}]$/.test(token.previous?.value ?? '');
    if (token.startsLine && isName(token) && isAfterOperand) break;
    expression.push(token);
  }
  return expression;
}

/** Whether `expression` is a value that was looked up. `statements` are the function's, where variables are set. */
function isLookUp(expression: Expression, statements: Token[], depth = 0): boolean {
  const all = outcomesOf(expression);
  const outcomes = all.filter((outcome) => !isNothing(outcome));
  // Compilers write `a?.b()` as a choice between nothing and the call.
  const isCompiledChain =
    all.some((outcome) => outcome[0]?.value === 'void') &&
    [...within(expression)].some(({ value }) => value === 'null');
  const isValue = (outcome: Expression) => {
    const [first, last] = [outcome[0] as Token, outcome.at(-1) as Token];
    if (first.value === 'void' || isResult(outcome) || [...within(outcome)].some(isAssertion)) return false;
    if (isCall(last)) {
      const isOptional = isCompiledChain || outcome.some(({ value }) => value === '?.');
      return LOOKS_UP.test(calleeOf(last)) || (isOptional && ASKS.test(calleeOf(last)));
    }
    const isSet = (token: Token) => first === last && token.value === first.value && token.next?.value === '=';
    const assigned = statements.filter(isSet).map((name) => expressionFrom(name.next?.next));
    return depth < 5 && assigned.every((value) => isLookUp(value, statements, depth + 1));
  };
  return outcomes.length > 0 && outcomes.every(isValue);
}

/** The tokens of a function's own statements, without those of the functions in it. */
const statementsOf = (brace: Token): Token[] =>
  childrenOf(brace).flatMap((token) => (token.value === '{' && isControlBlock(token) ? statementsOf(token) : token));

/** Whether every way through a block ends in a `return` or a `throw`. */
function alwaysReturns(brace: Token): boolean {
  const tokens = childrenOf(brace);
  const has = (word: string) => tokens.some(({ value }) => value === word);
  const leaves = ({ value, previous }: Token) => /^(?:return|throw)$/.test(value) && previous?.value !== '.';
  const keywordOf = ({ previous }: Token) => (previous?.value === ')' ? previous.opener?.previous : previous);
  if (keywordOf(brace)?.value === 'switch') {
    const lastCase = tokens.findLastIndex(({ value }) => value === 'case' || value === 'default');
    return has('default') && !has('break') && tokens.slice(lastCase).some(leaves);
  }
  if (tokens.some((token) => leaves(token) && (!isControlBlock(token) || token.previous?.value === 'else')))
    return true;
  // The last statement may be a chain of blocks, of which one always runs.
  let block = tokens.at(-1);
  if (!block || !/^(?:else|catch|switch)$/.test(keywordOf(block)?.value ?? '')) return false;
  while (block?.value === '{' && alwaysReturns(block)) {
    const keyword: Token | undefined = keywordOf(block);
    const link: Token | undefined = keyword?.value === 'if' ? keyword.previous : keyword;
    if (!/^(?:else|catch)$/.test(link?.value ?? '')) return true;
    block = link?.previous?.opener;
  }
  return false;
}

/** `tokens` are those of a function's source, with each bracket standing for its group. */
function answersWithValue(tokens: Token[]): boolean {
  const arrow = tokens.findIndex(({ value }) => value === '=>');
  const body = arrow < 0 ? tokens.slice(-1) : tokens.slice(arrow + 1);
  const brace = body[0]?.value === '{' ? body[0] : undefined;
  const statements = brace ? statementsOf(brace) : [];
  const returns = statements.filter(({ value, previous }) => value === 'return' && previous?.value !== '.');
  const results = brace ? returns.map(({ next }) => expressionFrom(next?.startsLine ? undefined : next)) : [body];

  // Where `async` is compiled away, the body is the generator that a helper is given.
  const driven =
    results.length === 1 ? results[0]?.find((token) => isCall(token) && DRIVES_ASYNC.test(calleeOf(token))) : undefined;
  if (driven) return answersWithValue(childrenOf(driven).slice(-1));

  const mayAssert = (token: Token) => isCall(token) || /^(?:new|throw|should)$/.test(token.value);
  if (![...within(body)].some(mayAssert))
    return results.some((result) => outcomesOf(result).some((each) => !isNothing(each) && !isResult(each)));
  // Running off its end is how a definition that asserts finishes.
  const isAnswer = (result: Expression) => isLookUp(result, statements);
  return (!brace || alwaysReturns(brace)) && results.length > 0 && results.every(isAnswer);
}

/** Whether the source of `fn` shows that it answers with a value, so that `undefined` cannot mean that it asserted. */
export function isPredicate(fn: (...args: never[]) => unknown): boolean {
  const source = Function.prototype.toString.call(fn).replace(COUNTER, 'counter');
  const tokens = tokenize(source).filter((token) => !token.parent && !token.opener);
  return !source.includes('[native code]') && answersWithValue(tokens);
}
