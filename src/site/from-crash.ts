import type { Thrown } from '../failure/thrown.js';
import { thrownFromText } from './from-text.js';

/** Node prints the line that threw with a caret, then the error, and last its own version. */
const LAST_WORDS = /\n\nNode\.js v\S+\s*$/;
const THROWING_LINE = /^\S.*:\d+\n.*\n *(?:\^+\n+|\n+(?=SyntaxError))/gm;
const PROPERTY = /^ {2}\[?([\w$]+)\]?: (.*?),?$/gm;

/** An error as `util.inspect` prints it: its stack, and in braces its properties and its cause. */
function readInspected(text: string): Thrown {
  const [own = '', cause] = text.split(/\n {2}\[cause\]: ([^]*)\n\}$/);
  const [stack = '', listed = ''] = own.split(/(?<=\n {4}(?:at|\.\.\.) .*) \{$([^]*)/m);
  // A value of several lines has printed already, with the rest of standard error.
  const properties = [...listed.matchAll(PROPERTY)].map(
    ([, key = '', value = '']) => [key, /[[{+]$/.test(value) ? '… (see above)' : value] as const,
  );
  return {
    ...thrownFromText(stack.replace(/\n {4}\.\.\. \d+ lines matching .*/, '')),
    ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
    cause: cause === undefined ? undefined : readInspected(cause.replaceAll('\n  ', '\n')),
  };
}

/** The uncaught error that ended a Node process, from what that wrote to standard error. */
export function thrownFromCrash(stderr: string): Thrown | undefined {
  const text = LAST_WORDS.test(stderr) ? stderr.replace(LAST_WORDS, '') : '';
  const place = [...text.matchAll(THROWING_LINE)].at(-1);
  const thrown = place && readInspected(text.slice(place.index + place[0].length).trimEnd());
  // A syntax error's place is in the lines above it alone.
  return thrown?.name === 'SyntaxError' ? { ...thrown, stack: `${place?.[0]}${thrown.stack}` } : thrown;
}
