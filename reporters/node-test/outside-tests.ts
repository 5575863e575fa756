// Why the process of a test file failed, where no test did. node:test gives only its exit code for that.
import { START_FOLDER } from '../../src/base/installed.js';
import { read, readString } from '../../src/base/safely.js';
import type { Thrown } from '../../src/failure/thrown.js';
import { thrownFromText } from '../../src/report/index.js';
import { normalizePath, resolvePath } from '../../src/stack/paths.js';

const MOST_KEPT = 100_000;
/** Node prints the line that threw with a caret, then the error, and last its own version. */
const LAST_WORDS = /\n\nNode\.js v\S+\s*$/;
const THROWING_LINE = /^\S.*:\d+\n.*\n *(?:\^+\n+|\n+(?=SyntaxError))/gm;
/** The diagnostic for an error that came after its test had ended. */
const TOO_LATE = /^(?:Error|Warning): (.* generated asynchronous activity after the test ended\..*)/s;
const PROPERTY = /^ {2}\[?([\w$]+)\]?: (.*?),?$/gm;

const keyOf = (file: string) => resolvePath(normalizePath(START_FOLDER), normalizePath(file));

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

function fatalIn(stderr: string): Thrown | undefined {
  const text = LAST_WORDS.test(stderr) ? stderr.replace(LAST_WORDS, '') : '';
  const place = [...text.matchAll(THROWING_LINE)].at(-1);
  const thrown = place && readInspected(text.slice(place.index + place[0].length).trimEnd());
  // A syntax error's place is in the lines above it alone.
  return thrown?.name === 'SyntaxError' ? { ...thrown, stack: `${place?.[0]}${thrown.stack}` } : thrown;
}

export class OutsideTests {
  readonly #stderr = new Map<string, string>();
  #late: string[] = [];

  addStderr(file: string, text: string): void {
    this.#stderr.set(keyOf(file), ((this.#stderr.get(keyOf(file)) ?? '') + text).slice(-MOST_KEPT));
  }

  addDiagnostic(message: string): void {
    const [, late] = TOO_LATE.exec(message) ?? [];
    if (late) this.#late.push(late);
  }

  /** A file's diagnostics come after its last test, and just before its own failure. */
  testEnded(): void {
    this.#late = [];
  }

  /** `error` is node:test's, which has the exit code. */
  reasonFor(file: string, error: unknown): Thrown {
    const late = this.#late.join('\n');
    const ending = readString(error, 'signal') ?? `the exit code ${String(read(error, 'exitCode'))}`;
    const stderr = this.#stderr.get(keyOf(file)) ?? '';
    const pointer = stderr.trim() ? ' What it wrote to standard error is above.' : '';
    return fatalIn(stderr) ?? { name: '', message: late || `The process ended with ${ending}.${pointer}` };
  }
}
