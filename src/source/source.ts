import type { RawFrame } from '../stack/frame.js';
import { findCalls, type Call } from './calls.js';
import { tokenize, tokensFrom, type Token } from './tokens.js';

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;
const MARK_EVERY = 32;

/** The index of the last item that starts at or before `offset`, or -1. */
function lastAtOrBefore(count: number, startOf: (at: number) => number, offset: number): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(middle) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A source file's lines, and on demand its tokens and test calls. */
export class Source {
  readonly #lineStarts = [0];
  #knownMarks?: Token[];
  #calls?: Call[];
  #latest?: { line: number; column: number; token?: Token };
  #callByParen?: Map<Token, Call>;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    for (const found of text.matchAll(LINE_BREAK)) this.#lineStarts.push(found.index + found[0].length);
  }

  line(number: number): string | undefined {
    const start = this.#lineStarts[number - 1];
    return start === undefined ? undefined : this.text.slice(start, this.#lineStarts[number]).replace(LINE_BREAK, '');
  }

  /** Tokens to start a search from. A list of them all would be large enough to go straight to V8's old generation. */
  get #marks(): Token[] {
    return (this.#knownMarks ??= tokensFrom(tokenize(this.text, !/\.[cm]?ts$/.test(this.file)), MARK_EVERY));
  }

  get tokens(): Token[] {
    return tokensFrom(this.#marks[0]);
  }

  get calls(): Call[] {
    return (this.#calls ??= findCalls(this.#marks[0]));
  }

  /** The token at, or else the last one before, a frame's position. */
  tokenAt({ line = 0, column = 1 }: RawFrame): Token | undefined {
    // One failure asks for the same position many times over.
    const latest = this.#latest;
    if (latest?.line === line && latest.column === column) return latest.token;
    return (this.#latest = { line, column, token: this.#findToken(line, column) }).token;
  }

  #findToken(line: number, column: number): Token | undefined {
    const start = this.#lineStarts[line - 1];
    if (start === undefined) return undefined;
    const indent = /^\s*/.exec(this.line(line) ?? '')?.[0].length ?? 0;
    const [marks, offset] = [this.#marks, start + Math.max(column - 1, indent)];
    let token = marks[lastAtOrBefore(marks.length, (at) => marks[at]?.start ?? 0, offset)];
    while (token?.next && token.next.start <= offset) token = token.next;
    return token;
  }

  /** Whether a frame is at the edge of a token, as every position from an engine or a source map is. */
  isOnToken(frame: RawFrame): boolean {
    const { line = 0, column = 1 } = frame;
    const token = this.tokenAt(frame);
    const offset = (this.#lineStarts[line - 1] ?? 0) + column - 1;
    if (!token || column - 1 > (this.line(line)?.length ?? 0)) return false;
    // A byte-order mark shifts the columns of the first line for some compilers.
    return line === 1 || offset <= token.start || offset === token.start + token.value.length;
  }

  positionOf({ start }: Token): { line: number; column: number } {
    const at = lastAtOrBefore(this.#lineStarts.length, (line) => this.#lineStarts[line] ?? 0, start);
    return { line: at + 1, column: start - (this.#lineStarts[at] ?? 0) + 1 };
  }

  /** The test, hook and suite calls whose arguments hold a frame's position, innermost first. */
  callsAround(frame: RawFrame): Call[] {
    this.#callByParen ??= new Map(this.calls.map((call) => [call.paren, call]));
    const calls: Call[] = [];
    for (let bracket = this.tokenAt(frame)?.parent; bracket; bracket = bracket.parent) {
      const call = this.#callByParen.get(bracket);
      if (call) calls.push(call);
    }
    return calls;
  }
}
