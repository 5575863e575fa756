import { LIMITS } from '../../src/base/limits.js';
import { TEXT, type Encoding } from './encoding.js';
import type { LogOptions } from './flags.js';
import { isExcerpt, isNodeNote, isOddFrame, isVitestFrame, MAY_BE_FRAME } from './frame-line.js';
import { createFrameReader, type ReadFrame } from './frame-reader.js';
import { longestLine, mayHoldStack, replaceStacks } from './json-line.js';
import { splitLine, type LogLine } from './prefix.js';
import { createRewriter } from './rewrite.js';
import { restoreSites, sharesFrames } from './shared-frames.js';
import type { Summary } from './summary/summary.js';
import type { Tally } from './tally.js';
import { asFrameLine, stackIndentOf } from './tap.js';
import type { HeldFrame, HeldLine, HeldStack } from './held.js';

/** A stack is over once this many lines of other sources have followed it. */
const LONGEST_INTERRUPTION = 200;
const MOST_HELD_CHARS = 2_000_000;

/**
 * Cleans one log, line by line. A stack is judged as a whole, so its lines are held until it ends. So are those of
 * other sources that come between them, since no line may overtake another.
 */
export class Cleaner {
  readonly #readFrame;
  readonly #rewrite;
  readonly #stacks = new Map<string, HeldStack>();
  /** With `trace: 'site'`, ended stacks whose outermost frame may be printed under a cause that is yet to come. */
  readonly #chains = new Map<string, HeldStack[]>();
  #held: HeldLine[] = [];
  #heldChars = 0;
  #ready = '';
  #lineNumber = 0;
  /** Cleans the stacks in JSON strings, each as a log of its own. */
  #inner?: Cleaner;

  constructor(
    private readonly options: LogOptions,
    private readonly encoding: Encoding,
    private readonly tally: Tally,
  ) {
    this.#readFrame = createFrameReader(options);
    this.#rewrite = createRewriter(options);
  }

  get isHolding(): boolean {
    return this.#held.length > 0;
  }

  /** Takes a raw line with its ending. */
  line(raw: string): void {
    if (raw.length <= longestLine(raw) && mayHoldStack(raw)) this.#addJson(raw);
    else if (raw.length > LIMITS.lineChars) {
      this.passed(raw);
      this.pass(raw);
    } else if (this.#stacks.size > 0 || this.#chains.size > 0 || this.tally.summary || MAY_BE_FRAME.test(raw)) {
      const line = this.#split(raw);
      const frame = this.#readFrame(line.body) ?? this.#readTapFrame(line);
      if (frame) this.#addFrame(raw, line, frame);
      else this.#addOther(raw, line);
    } else this.#ready += raw;
  }

  /** Takes raw text that is to stay as it is, whatever it holds. */
  pass(raw: string): void {
    if (this.isHolding) this.#hold({ raw });
    else this.#ready += raw;
  }

  /** Takes note of a line that went through `pass`: it may end a stack, or be the message of the next. */
  passed(raw: string): void {
    this.#addOther('', this.#split(raw.slice(0, LIMITS.lineChars)));
  }

  /** Judges the open stacks by the frames that they have so far, and lets every held line go. */
  flush(): void {
    for (const source of this.#chains.keys()) this.#endChain(source);
    for (const stack of this.#stacks.values()) this.#judge(stack);
    this.#release();
  }

  /** The raw text that is ready to be written. */
  take(): string {
    const ready = this.#ready;
    this.#ready = '';
    return ready;
  }

  #split(raw: string): LogLine {
    this.#lineNumber++;
    return splitLine(this.encoding.read(raw).trimEnd(), this.options.prefix);
  }

  /** A line of JSON is one error, however many of its strings repeat the stack or hold its causes. */
  #addJson(raw: string): void {
    const text = this.encoding.read(raw);
    let { summary } = this.tally;
    const cleaned = replaceStacks(text, (stack) => {
      if (summary && this.#count(stack, summary)) summary = undefined;
      return this.#cleanStack(stack);
    });
    this.#endTraces(this.#split(raw.slice(0, LIMITS.lineChars)).source);
    this.pass(cleaned === text ? raw : this.encoding.write(cleaned, raw));
  }

  /** Says whether `stack` has frames. */
  #count(stack: string, summary: Summary): boolean {
    const lines = stack.split(/\r?\n/);
    const read = lines.map((line) => (line.length > LIMITS.lineChars ? undefined : this.#readFrame(line)));
    const start = read.findIndex(Boolean);
    if (start < 0) return false;
    const end = read.findIndex((frame, at) => at > start && !frame && !isOddFrame(lines[at] ?? ''));
    const frames = read.slice(start, end < 0 ? undefined : end).filter((frame) => frame !== undefined);
    summary.countLogged(lines.slice(0, start), frames);
    return true;
  }

  #cleanStack(stack: string): string {
    const cleaner = (this.#inner ??= new Cleaner(this.options, TEXT, { hidden: 0 }));
    // The empty line ends the last stack.
    for (const line of [...stack.split('\n'), '']) cleaner.line(`${line}\n`);
    cleaner.flush();
    this.tally.hidden += cleaner.tally.hidden;
    cleaner.tally.hidden = 0;
    const cleaned = cleaner.take().slice(0, -2);
    return stack.endsWith('\r') ? cleaned : cleaned.replace(/\r$/, '');
  }

  #readTapFrame({ source, body }: LogLine): ReadFrame | undefined {
    const keyIndent = this.#stacks.get(source)?.keyIndent;
    const text = keyIndent && asFrameLine(body, keyIndent);
    return text ? this.#readFrame(text) : undefined;
  }

  #startStack(source: string, style: Pick<HeldStack, 'isVitest' | 'keyIndent'>): HeldStack {
    this.#endTraces(source);
    const stack = { lines: [], frames: [], notes: [], written: 0, lastLine: this.#lineNumber, ...style };
    this.#stacks.set(source, stack);
    return stack;
  }

  #addFrame(raw: string, { prefix, source, body }: LogLine, { frame, indent, suffix, wanted }: ReadFrame): void {
    const stack = this.#stacks.get(source) ?? this.#startStack(source, { isVitest: isVitestFrame(body) });
    const held: HeldFrame = { type: 'frame', raw, prefix, frame, indent, suffix, wanted, hasExcerpt: false };
    stack.frames.push(held);
    this.tally.summary?.seeFrame(source, { frame, indent, suffix, wanted });
    this.#extend(stack, held);
    if (suffix) this.#endTraces(source);
  }

  #addOther(raw: string, line: LogLine): void {
    const stack = this.#stacks.get(line.source);
    const isQuote = stack?.isVitest && isExcerpt(line.body);
    const isInStack = stack?.keyIndent && stack.frames.length > 0 && line.body.startsWith(`${stack.keyIndent} `);
    if (stack && (isQuote || isInStack || isOddFrame(line.body) || isNodeNote(line.body))) {
      const [held, above] = [{ raw }, stack.frames.at(-1)];
      if (above && isQuote) above.hasExcerpt = true;
      if (isNodeNote(line.body)) stack.notes.push(held);
      this.#extend(stack, held);
      return;
    }
    this.#endTraces(line.source);
    this.tally.summary?.see(line);
    this.pass(raw);
    const keyIndent = stackIndentOf(line.body);
    if (keyIndent) this.#startStack(line.source, { isVitest: false, keyIndent });
  }

  #extend(stack: HeldStack, line: HeldLine): void {
    stack.lines.push(line);
    stack.lastLine = this.#lineNumber;
    this.#hold(line);
  }

  /** A logger may tag a message but not its frames, so a line of `web|[error]` also ends a stack of `web|`. */
  #endTraces(source: string): void {
    for (const [name, stack] of this.#stacks) {
      if (!source.startsWith(name) && this.#lineNumber - stack.lastLine <= LONGEST_INTERRUPTION) continue;
      this.#stacks.delete(name);
      this.#close(name, stack);
    }
    for (const [name, chain] of this.#chains) {
      if (this.#lineNumber - (chain.at(-1)?.lastLine ?? 0) > LONGEST_INTERRUPTION) this.#endChain(name);
    }
    if (this.#stacks.size === 0 && this.#chains.size === 0) this.#release();
  }

  #close(source: string, stack: HeldStack): void {
    if (this.options.trace !== 'site' || stack.frames.length === 0) return this.#judge(stack);
    this.#chains.set(source, [...(this.#chains.get(source) ?? []), stack]);
    if (!sharesFrames(stack)) this.#endChain(source);
  }

  #endChain(source: string): void {
    const chain = this.#chains.get(source) ?? [];
    this.#chains.delete(source);
    restoreSites(chain);
    for (const stack of chain) this.#judge(stack);
  }

  #judge(stack: HeldStack): void {
    this.tally.hidden += this.#rewrite(stack, this.encoding);
    stack.lines = [];
    stack.frames = [];
    stack.notes = [];
  }

  #hold(line: HeldLine): void {
    this.#held.push(line);
    this.#heldChars += line.raw.length;
    if (this.#held.length >= LIMITS.frames || this.#heldChars >= MOST_HELD_CHARS) this.flush();
  }

  #release(): void {
    if (!this.isHolding) return;
    for (const { raw } of this.#held) this.#ready += raw;
    this.#held = [];
    this.#heldChars = 0;
  }
}
