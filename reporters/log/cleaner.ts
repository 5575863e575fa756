import { LIMITS } from '../../src/report/index.js';
import { TEXT, type Encoding } from './encoding.js';
import type { LogOptions } from './flags.js';
import { isExcerpt, isNodeNote, isOddFrame, isVitestFrame, MAY_BE_FRAME } from './frame-line.js';
import { createFrameReader, type ReadFrame } from './frame-reader.js';
import { longestLine, mayHoldStack, replaceStacks } from './json-line.js';
import { findMessage } from './message.js';
import { splitLine, type LogLine } from './prefix.js';
import { createRewriter } from './rewrite.js';
import { restoreSites, sharesFrames } from './shared-frames.js';
import type { Summary } from './summary.js';
import type { Tally } from './tally.js';
import { asFrameLine, stackIndentOf } from './tap.js';
import type { HeldFrame, HeldLine, Trace } from './trace.js';

/** A trace is over once this many lines of other sources have followed it. */
const LONGEST_INTERRUPTION = 200;
const MOST_HELD_CHARS = 2_000_000;

/**
 * Cleans one log, line by line. A trace is judged as a whole, so its lines are held until it ends. So are those of
 * other sources that come between them, since no line may overtake another.
 */
export class Cleaner {
  readonly #readFrame;
  readonly #rewrite;
  readonly #traces = new Map<string, Trace>();
  /** With `trace: 'site'`, ended traces whose outermost frame may be printed under a cause that is yet to come. */
  readonly #chains = new Map<string, Trace[]>();
  #held: HeldLine[] = [];
  #heldChars = 0;
  #ready = '';
  #lineNumber = 0;
  /** Cleans the stacks in JSON strings, each as a log of its own. */
  #inner?: { cleaner: Cleaner; tally: Tally };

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
    } else if (this.#traces.size > 0 || this.#chains.size > 0 || this.tally.summary || MAY_BE_FRAME.test(raw)) {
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

  /** Takes note of a line that went through `pass`: it may end a trace, or be the message of the next. */
  passed(raw: string): void {
    this.#addOther('', this.#split(raw.slice(0, LIMITS.lineChars)));
  }

  /** Judges the open traces by the frames that they have so far, and lets every held line go. */
  flush(): void {
    for (const source of this.#chains.keys()) this.#endChain(source);
    for (const trace of this.#traces.values()) this.#judge(trace);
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
    const above = lines.slice(0, start).map((line) => line.trim());
    summary.count({ message: findMessage(above) ?? above, isRecap: false }, frames);
    return true;
  }

  #cleanStack(stack: string): string {
    if (!this.#inner) {
      const tally = { hidden: 0 };
      this.#inner = { cleaner: new Cleaner(this.options, TEXT, tally), tally };
    }
    const { cleaner, tally } = this.#inner;
    // The empty line ends the last trace.
    for (const line of [...stack.split('\n'), '']) cleaner.line(`${line}\n`);
    cleaner.flush();
    this.tally.hidden += tally.hidden;
    tally.hidden = 0;
    const cleaned = cleaner.take().slice(0, -2);
    return stack.endsWith('\r') ? cleaned : cleaned.replace(/\r$/, '');
  }

  #readTapFrame({ source, body }: LogLine): ReadFrame | undefined {
    const keyIndent = this.#traces.get(source)?.keyIndent;
    const text = keyIndent && asFrameLine(body, keyIndent);
    return text ? this.#readFrame(text) : undefined;
  }

  #startTrace(source: string, style: Pick<Trace, 'isVitest' | 'keyIndent'>): Trace {
    this.#endTraces(source);
    const owner = this.tally.summary?.takeOwner(source, style.keyIndent);
    const { isVitest, keyIndent } = style;
    const trace = {
      lines: [],
      frames: [],
      notes: [],
      written: 0,
      isVitest,
      keyIndent,
      lastLine: this.#lineNumber,
      owner,
    };
    this.#traces.set(source, trace);
    return trace;
  }

  #addFrame(raw: string, { prefix, source, body }: LogLine, { frame, indent, suffix, wanted }: ReadFrame): void {
    const trace = this.#traces.get(source) ?? this.#startTrace(source, { isVitest: isVitestFrame(body) });
    const held: HeldFrame = { type: 'frame', raw, prefix, frame, indent, suffix, wanted, hasExcerpt: false };
    trace.frames.push(held);
    this.#extend(trace, held);
    if (suffix) this.#endTraces(source);
  }

  #addOther(raw: string, line: LogLine): void {
    const trace = this.#traces.get(line.source);
    const isQuote = trace?.isVitest && isExcerpt(line.body);
    const isInStack = trace?.keyIndent && trace.frames.length > 0 && line.body.startsWith(`${trace.keyIndent} `);
    if (trace && (isQuote || isInStack || isOddFrame(line.body) || isNodeNote(line.body))) {
      const [held, above] = [{ raw }, trace.frames.at(-1)];
      if (above && isQuote) above.hasExcerpt = true;
      if (isNodeNote(line.body)) trace.notes.push(held);
      this.#extend(trace, held);
      return;
    }
    this.#endTraces(line.source);
    this.tally.summary?.see(line);
    this.pass(raw);
    const keyIndent = stackIndentOf(line.body);
    if (keyIndent) this.#startTrace(line.source, { isVitest: false, keyIndent });
  }

  #extend(trace: Trace, line: HeldLine): void {
    trace.lines.push(line);
    trace.lastLine = this.#lineNumber;
    this.#hold(line);
  }

  /** A logger may tag a message but not its frames, so a line of `web|[error]` also ends a trace of `web|`. */
  #endTraces(source: string): void {
    for (const [name, trace] of this.#traces) {
      if (!source.startsWith(name) && this.#lineNumber - trace.lastLine <= LONGEST_INTERRUPTION) continue;
      this.#traces.delete(name);
      this.#close(name, trace);
    }
    for (const [name, chain] of this.#chains) {
      if (this.#lineNumber - (chain.at(-1)?.lastLine ?? 0) > LONGEST_INTERRUPTION) this.#endChain(name);
    }
    if (this.#traces.size === 0 && this.#chains.size === 0) this.#release();
  }

  #close(source: string, trace: Trace): void {
    if (this.options.trace !== 'site' || trace.frames.length === 0) return this.#judge(trace);
    this.#chains.set(source, [...(this.#chains.get(source) ?? []), trace]);
    if (!sharesFrames(trace)) this.#endChain(source);
  }

  #endChain(source: string): void {
    const chain = this.#chains.get(source) ?? [];
    this.#chains.delete(source);
    restoreSites(chain);
    for (const trace of chain) this.#judge(trace);
  }

  #judge(trace: Trace): void {
    if (trace.owner && trace.frames.length > 0) {
      this.tally.summary?.count(trace.owner, trace.frames);
      trace.owner = undefined;
    }
    this.tally.hidden += this.#rewrite(trace, this.encoding);
    trace.lines = [];
    trace.frames = [];
    trace.notes = [];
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
