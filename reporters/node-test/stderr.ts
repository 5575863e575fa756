// What the processes of the test files write to standard error. An error outside any test is told of nowhere else.
import { START_FOLDER } from '../../src/base/installed.js';
import { read, readString } from '../../src/base/safely.js';
import type { Thrown } from '../../src/failure/thrown.js';
import { thrownFromText } from '../../src/report/index.js';
import { normalizePath, resolvePath } from '../../src/stack/paths.js';

const MOST_KEPT = 100_000;
/** What Node prints of an error that ends a process. A syntax error's place is in the lines above it alone. */
const FATAL =
  /^(\S.*:\d+\n.*\n *\^*\n+(?=SyntaxError))?((?:\w+ )?[\w$]*(?:Error|Exception)\b.*\n(?:(?! {4}at ).*\n){0,200}?(?: {4}at .*\n)+)/gm;

export const NODES_FRAME = /^ {4}at (?:.*\()?node:internal\/.*\d\)?\n/gm;

const keyOf = (file: string) => resolvePath(normalizePath(START_FOLDER), normalizePath(file));

export class Stderr {
  readonly #texts = new Map<string, string>();

  add(file: string, text: string): void {
    this.#texts.set(keyOf(file), ((this.#texts.get(keyOf(file)) ?? '') + text).slice(-MOST_KEPT));
  }

  /** Why the process of `file` failed. `error` is node:test's, which has its exit code. */
  reasonFor(file: string, error: unknown): Thrown {
    const [, place = '', fatal] = [...(this.#texts.get(keyOf(file)) ?? '').matchAll(FATAL)].at(-1) ?? [];
    const ending = readString(error, 'signal') ?? `the exit code ${String(read(error, 'exitCode'))}`;
    if (!fatal) return { name: '', message: `The process ended with ${ending}.` };
    const stack = fatal.trimEnd().replace(/ \{$/, '');
    return { ...thrownFromText(stack), stack: place + stack };
  }
}
