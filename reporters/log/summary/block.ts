import { detach } from '../detach.js';
import type { ReadFrame } from '../frame-reader.js';
import { isCause, textOf } from './message.js';
import type { Runner } from './runner-line.js';

/** Whether an error failed a test, failed a run outside its tests (a file that cannot load), or was only logged. */
export type Kind = 'test' | 'outside' | 'logged';

/** An error, and how often it came. */
export interface Found {
  kind: Kind;
  message: string[];
  frames: ReadFrame[];
  /** Where the runner places it, besides its frames. */
  place?: string;
  times: number;
}

/** How a runner lays out one failure. */
export interface Layout {
  kind: Kind;
  /** A line that is indented by more than this is in the block, whatever it says. Without it, only frames are. */
  depth?: number;
  /** A message may have lines at the margin, so the block goes on until `end` or another of the runner's lines. */
  isLoose?: boolean;
  end?: RegExp;
  /** The line under the header is in the block, however it is indented. */
  hasTitleBelow?: boolean;
  /** Headers that follow one another share the error under the last of them. */
  isShared?: boolean;
  /** The runner whose totals it may follow. After any others it starts a new run. */
  follows?: Runner;
  /** The runner may have printed this failure before. */
  isRecap?: boolean;
  /** What the lines say, if they are more than the message. */
  read?(lines: string[]): Partial<Found>;
}

const MOST_CHARS = 200_000;
/** Roughly what a line costs in memory, besides its text. */
const LINE_COST = 20;
const MOST_FRAMES = 300;
/** Mocha marks the end of its last failure in no other way. */
const ENDING_BLANKS = 3;

/** The lines of one error: those under a runner's header, or the frames of a trace that has none. */
export class Block {
  times = 1;
  /** Those above the first frame, and the first of each cause. */
  protected readonly lines: string[] = [];
  protected readonly frames: ReadFrame[] = [];
  #room = MOST_CHARS;
  #blanks = 0;
  #previous = '';

  constructor(readonly layout: Layout) {}

  get isEmpty(): boolean {
    return this.lines.length === 0 && this.frames.length === 0;
  }

  get errors(): Found[] {
    const { layout, lines, frames, times } = this;
    return [{ kind: layout.kind, message: textOf(lines), frames, times, ...layout.read?.(lines) }];
  }

  /** Whether a line that is no frame is in the block. `isRunners` says that it reads like a header or totals. */
  holds(body: string, isRunners: boolean): boolean {
    const { depth, isLoose = false, end, hasTitleBelow } = this.layout;
    if (depth === undefined) return false;
    if (hasTitleBelow && this.isEmpty) return true;
    if (body === '') return !isLoose || end !== undefined || this.#blanks + 1 < ENDING_BLANKS;
    return !end?.test(body) && (body.search(/\S/) > depth || (isLoose && !isRunners));
  }

  add(body: string): void {
    if (this.frames.length === 0 || isCause(body.trim()) || this.#previous === 'Cause:') this.keep(body, this.lines);
    this.#blanks = body === '' ? this.#blanks + 1 : 0;
    this.#previous = body.trim();
  }

  addFrame(frame: ReadFrame): void {
    this.#blanks = 0;
    if (this.frames.length < MOST_FRAMES) this.frames.push(frame);
  }

  protected keep(body: string, lines: string[]): void {
    this.#room -= body.length + LINE_COST;
    if (this.#room >= 0) lines.push(detach(body));
  }
}
