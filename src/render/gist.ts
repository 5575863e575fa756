import { cutLine, oneLine, stripColors } from '../base/clean-text.js';
import type { ErrorView } from '../view/view.js';
import { firstDifference } from './differences.js';
import { headline } from './message.js';

const LONGEST = 200;
/** The first line of Jest's `expect` or of its text for node:assert, which names the matcher and no value. */
const MATCHER_LINE = /^(?:expect\(.*?\)\.([\w.]+)|assert\.(\w+))\(.*\n/;
/** node:assert's first line, which has no value, and the one line that follows it. */
const OF_NODE = /^(?:Expected values to be [\w -]+|The expression evaluated to a falsy value):\s+(.*)\s*$/;
const BOILERPLATE = /^(?:Assertion)?Error: (?=expected )|^AssertionError: | \/\/ Object\.is equality$/g;
const SIDE = /^(Expected|Received)\b([^:\n]*):\s+(\S.*)$/gm;

/** What Jest or node:assert writes under its first line, as in `received 500, expected 200`. */
function sidesOf(message: string): string | undefined {
  const text = stripColors(message.slice(0, 2_000));
  const [, ofNode] = OF_NODE.exec(text) ?? [];
  if (ofNode) return oneLine(ofNode);
  const [, ofExpect, ofAssert] = MATCHER_LINE.exec(text) ?? [];
  const sides = ofExpect || ofAssert ? [...text.matchAll(SIDE)] : [];
  const [expected, received] = ['Expected', 'Received'].map((side) => sides.find(([, name]) => name === side));
  const words = [received, expected].flatMap((side) => {
    const [, name = '', what = '', value] = side ?? [];
    return side ? `${name.toLowerCase()}${ofAssert ? '' : what} ${value}` : [];
  });
  return words.length > 0 ? oneLine(words.join(', ')) : undefined;
}

/** Why an error came, in one line without colour. */
export const gistOf = (error: ErrorView): string =>
  cutLine(firstDifference(error) ?? sidesOf(error.message) ?? headline(error).replace(BOILERPLATE, ''), LONGEST);
