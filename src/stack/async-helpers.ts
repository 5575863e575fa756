// For a target below ES2017, compilers put helpers that drive `async` at the top of each file. No source map
// covers them, so their positions would be taken for lines of the user's. They are known by the order in which
// they call each other, which is matched here on a string with a letter for each frame.
import type { RawFrame } from './frame.js';

const LETTERS = new Map([
  ['new Promise', 'P'],
  ['step', 's'],
  ['tryCatch', 'G'],
  ['asyncGeneratorStep', 'a'],
  ['_next', 'n'],
  ['_throw', 'n'],
  ['adopt', 'd'],
  ['fulfilled', 'f'],
  ['rejected', 'f'],
  ['__awaiter', 'w'],
]);
// Each is: how the generator is entered, and then how it is resumed or first started.
const BABEL_OR_SWC = '(?:sx|G{1,3})?a(?:n(?:xPx|xP?$)?)?';
const TYPESCRIPT = '(?:sx|G|(?:xP|P)?ds|s)(?:f|xPwx?)|Pwx?';
const HELPERS = new RegExp(`${BABEL_OR_SWC}|${TYPESCRIPT}`, 'g');

const letterOf = ({ name = '' }: RawFrame) => LETTERS.get(name) ?? (name.startsWith('Generator.') ? 'G' : 'x');

/** Leaves out the frames of a compiler's `async` helpers. */
export function withoutAsyncHelpers(frames: RawFrame[]): RawFrame[] {
  const marked = frames
    .map(letterOf)
    .join('')
    .replace(HELPERS, ({ length }) => '-'.repeat(length));
  return frames.filter((_, at) => marked[at] !== '-');
}
