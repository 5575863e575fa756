import { after, childrenOf, type Token } from './tokens.js';

/** A call that declares a test, hook or suite. A class, like `Token`. */
export class Call {
  constructor(
    /** `custom` is a test function under a name of the user's, known by where and how it is called. */
    readonly kind: 'test' | 'hook' | 'suite' | 'custom',
    /** The first token of the callee. */
    readonly callee: Token,
    /** The parenthesis that opens the arguments. */
    readonly paren: Token,
  ) {}

  /** The names of the functions passed by reference, as in `beforeEach(reset)`. */
  get references(): string[] {
    const isAlone = ({ type, previous, next }: Token) =>
      type === 'IdentifierName' && /^[(,][,)]$/.test(`${previous?.value}${next?.value}`);
    return this.kind === 'custom'
      ? []
      : childrenOf(this.paren)
          .filter(isAlone)
          .map(({ value }) => value);
  }
}

const TEST_HOOK = /^(?:before|after|around)(?:Each|All)$/;
const KINDS: [RegExp, Call['kind']][] = [
  [/^(?:[fx]?it|x?test|specify|bench)$/, 'test'],
  [TEST_HOOK, 'hook'],
  [/^(?:before|after|onTest(?:Finished|Failed))$/, 'hook'],
  [/^(?:[fx]?describe|suite)$/, 'suite'],
];
const MODIFIER = /^(?:only|skip|each|for|concurrent|sequential|failing|fails|runIf|skipIf|prop|shuffle)$/;
// These declare fixtures, which run as hooks do.
const FIXTURES = /^(?:extend|scoped|override)$/;
const CONTROL = /^(?:if|for|while|switch|catch|await)$/;
const NO_CALLEE = /^(?:function|async|return|typeof|void|new)$/;

const kindOfName = (name: string) => KINDS.find(([pattern]) => pattern.test(name))?.[1];
const AFTER_CALLEE = /^[.<(`]/;

/** The token after the type arguments in `test.each<[number]>(…)`. */
function afterTypeArguments(opening: Token): Token | undefined {
  let depth = 0;
  let token: Token | undefined = opening;
  for (let seen = 0; token && token.parent === opening.parent && seen < 50; token = after(token), seen++) {
    if (token.value === '<') depth++;
    else if (/^>+$/.test(token.value) && (depth -= token.value.length) <= 0) return token.next;
  }
  return undefined;
}

/** Follows `test.only.each(table)(…)` from its first name to its last parenthesis. */
function followChain(callee: Token): { members: string[]; paren?: Token } {
  const members: string[] = [];
  let paren: Token | undefined;
  for (let token = callee.next; token;) {
    if (token.value === '.' && token.next) {
      members.push(token.next.value);
      token = token.next.next;
    } else if (token.value === '<') token = afterTypeArguments(token);
    else if (token.value === '(' || token.type === 'NoSubstitutionTemplate' || token.type === 'TemplateHead') {
      if (token.value === '(') paren = token;
      token = after(token);
    } else break;
  }
  return { members, paren };
}

export function isControlBlock(brace: Token): boolean {
  const before = brace.previous;
  if (before?.value === ')') return CONTROL.test(before.partner?.previous?.value ?? '');
  return /^(?:else|try|catch|finally|do)$/.test(before?.value ?? '');
}

/** Whether `callee` starts a statement that runs as the file is collected, and not within a declared function. */
function runsAtCollection(callee: Token): boolean {
  if (!callee.startsLine && !/^[;{}]$/.test(callee.previous?.value ?? ';')) return false;
  if (callee.parent && callee.parent.value !== '{') return false;
  for (let bracket = callee.parent; bracket; bracket = bracket.parent) {
    if (bracket.value === '{' && bracket.parent?.value !== '(' && !isControlBlock(bracket)) return false;
  }
  return true;
}

function callAt(callee: Token): Call | undefined {
  if (callee.type !== 'IdentifierName' || !AFTER_CALLEE.test(callee.next?.value ?? '')) return undefined;
  if (CONTROL.test(callee.value) || NO_CALLEE.test(callee.value)) return undefined;
  if (/^(?:\.|\?\.|function)$/.test(callee.previous?.value ?? '')) return undefined;
  const named = kindOfName(callee.value);
  if (!named && !runsAtCollection(callee)) return undefined;
  const { members, paren } = followChain(callee);
  const follower = paren && after(paren);
  const isMethodDefinition = follower?.value === '{' && !follower.startsLine;
  if (!paren || isMethodDefinition) return undefined;
  // Vitest's `test.extend` gives a function of any name, which has the hooks as members.
  if (!named && members.length === 1 && TEST_HOOK.test(members[0] ?? '')) return new Call('hook', callee, paren);
  if (named && FIXTURES.test(members.at(-1) ?? '') && paren.previous?.value !== ')')
    return new Call('hook', callee, paren);
  // `test.describe(…)` is a suite, and `test.beforeEach(…)` a hook.
  if (named) return new Call(kindOfName(members[0] ?? '') ?? named, callee, paren);
  const parts = childrenOf(paren);
  const callback = parts.findIndex(({ value }) => value === '=>' || value === 'function');
  const isTitled = parts.slice(0, Math.max(callback, 0)).some(({ value }) => value === ',');
  return isTitled && members.every((member) => MODIFIER.test(member)) ? new Call('custom', callee, paren) : undefined;
}

export function findCalls(first: Token | undefined): Call[] {
  const calls: Call[] = [];
  for (let token = first; token; token = token.next) {
    const call = callAt(token);
    if (call) calls.push(call);
  }
  return calls;
}
