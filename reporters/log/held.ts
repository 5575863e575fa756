import type { ReadFrame } from './frame-reader.js';

/** A line that is held back. `raw` becomes what is written in its place. */
export interface HeldLine {
  raw: string;
}

export interface HeldFrame extends HeldLine, ReadFrame {
  type: 'frame';
  prefix: string;
  /** Vitest printed an excerpt under it, which would mean nothing alone. */
  hasExcerpt: boolean;
}

/** A run of frames from one source. */
export interface HeldStack {
  /** Its lines that are not yet judged. */
  lines: HeldLine[];
  /** The frames among them. */
  frames: HeldFrame[];
  /** Node's notes among them. */
  notes: HeldLine[];
  /** How many frames are written already, where the stack had to be written in parts. */
  written: number;
  isVitest: boolean;
  /** In TAP, the indent of the `stack` key above its frames. */
  keyIndent?: string;
  /** The number of its latest line in the log. */
  lastLine: number;
}
