// Loading the parser takes some 50 ms, which a test that polls and then passes may not have to spare. So the usual
// catchers are looked for in the bare text first. A bracket in a string can mislead this, which costs only the values.
import type { Source } from '../../source/source.js';
import type { RawFrame } from '../../stack/frame.js';

const DECLARES_TEST = /\b(?:[fx]?it|test|(?:before|after)(?:Each|All))\b[\w$.]*$/;
const PASSES_ON = /(?:^|[^\w$])(?:then|step|helper|map|all)?$/;
const AFTER_A_PROMISE = /\bre(?:solves|jects)(?:\s|\/\/.*\n|\/\*[^*]*\*\/|\.not\b)*\.\s*$/;
const WORD_REACH = 40;
const CHAIN_REACH = 200;

/** The brackets that are open at `offset`, innermost first. */
function* openBrackets(text: string, offset: number): Generator<number> {
  for (let [at, depth] = [offset - 1, 0]; at >= 0; at--) {
    const char = text.charAt(at);
    if (')}'.includes(char)) depth++;
    else if ('({'.includes(char) && depth-- === 0) {
      depth = 0;
      yield at;
    }
  }
}

function closingBrace(text: string, opening: number): number {
  let [at, depth] = [opening, 0];
  do depth += text[at] === '{' ? 1 : text[at] === '}' ? -1 : 0;
  while (depth > 0 && ++at < text.length);
  return at;
}

/**
 * Whether `frame` seems to be in a `try` with a `catch`, or in a callback for code that we cannot see. `hasCaller` says
 * that the user's own code is calling it.
 */
export function seemsCaught(source: Source, frame: RawFrame, hasCaller: boolean): boolean {
  const { text } = source;
  const offset = source.offsetOf(frame);
  let isInCallback = false;
  for (const at of openBrackets(text, offset)) {
    const before = text.slice(Math.max(at - WORD_REACH, 0), at).trimEnd();
    if (text[at] === '{') {
      const end = /\btry$/.test(before) ? closingBrace(text, at) + 1 : text.length;
      if (/^\s*catch\b/.test(text.slice(end, end + WORD_REACH))) return true;
    } else if (DECLARES_TEST.test(before)) return !hasCaller && isInCallback;
    else
      isInCallback ||=
        !PASSES_ON.test(before) && /^\(\s*(?:async\b|function\b|\(\s*\)\s*=>)/.test(text.slice(at, offset));
  }
  return false;
}

/** Whether `frame` seems to be at a matcher that follows `resolves` or `rejects`. */
export function seemsToAwait(source: Source, frame: RawFrame): boolean {
  const offset = source.offsetOf(frame);
  return AFTER_A_PROMISE.test(source.text.slice(Math.max(offset - CHAIN_REACH, 0), offset));
}
