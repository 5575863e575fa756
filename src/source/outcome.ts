// What becomes of what a call throws or returns.
import { isControlBlock } from './calls.js';
import { chainAround, endsOperand, isName } from './expression.js';
import { childrenOf, type Token } from './tokens.js';
import { isCaught } from './waits.js';

/** Functions that call their callback and catch what it throws. `expect` does for `toThrow` and `rejects`. */
const CATCHER = /^(?:waitFor\w*|waitUntil|poll|retry|eventually|(?:async)?[pP]roperty|expect|throws|rejects)$/;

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
