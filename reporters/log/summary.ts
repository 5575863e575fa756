import { createHash } from 'node:crypto';
import { cutLine, oneLine } from '../../src/render/clean-text.js';
import { plural } from '../../src/render/style.js';
import { locationOf } from '../../src/stack/frame.js';
import { relativePath } from '../../src/stack/paths.js';
import { detach } from './detach.js';
import type { ReadFrame } from './frame-reader.js';
import { findMessage } from './message.js';
import type { LogLine } from './prefix.js';

const MOST_DISTINCT = 10_000;
const LINES_RECALLED = 300;
const LONGEST_TEXT = 200;

/** Counts the errors of a log. Two are the same if their messages and their wanted frames are. */
export class Summary {
  readonly #errors = new Map<string, { text: string; count: number }>();
  #recent: LogLine[] = [];
  #unlisted = 0;
  /** The source in which Jest is repeating the failures that it has printed already. */
  #repeating?: string;

  constructor(private readonly root: string) {}

  /** Takes a line that is no frame. */
  see(line: LogLine): void {
    if (line.body === 'Summary of all failing tests') this.#repeating = line.source;
    else if (line.source === this.#repeating && line.body.startsWith('Test Suites:')) this.#repeating = undefined;
    if (this.#recent.push(line) > LINES_RECALLED * 2) this.#recent = this.#recent.slice(-LINES_RECALLED);
  }

  /** The message above a trace that starts now, if it is an error to count. */
  takeMessage(source: string): string[] | undefined {
    const above: string[] = [];
    this.#recent = this.#recent.filter((line) => !(line.source.startsWith(source) && above.push(line.body.trim())));
    return source === this.#repeating ? undefined : findMessage(above);
  }

  count(message: string[], frames: ReadFrame[]): void {
    const wanted = frames.filter((frame) => frame.wanted);
    const listed = wanted.length > 0 ? wanted : frames;
    const places = listed.map(({ frame }) => locationOf(frame, relativePath(this.root, frame.file)));
    const key = createHash('sha256')
      .update([...message, ...places].join('\n'))
      .digest('base64');
    const known = this.#errors.get(key);
    if (known) known.count++;
    else if (this.#errors.size >= MOST_DISTINCT) this.#unlisted++;
    else {
      const text = [places[0], message[0]].map((part = '') => oneLine(cutLine(part, LONGEST_TEXT))).join('  ');
      this.#errors.set(key, { text: detach(text), count: 1 });
    }
  }

  /** A line for each distinct error, the most frequent first. */
  render(): string[] {
    const errors = [...this.#errors.values()].sort((a, b) => b.count - a.count);
    const total = errors.reduce((sum, { count }) => sum + count, this.#unlisted);
    const width = String(errors[0]?.count).length;
    const isCut = this.#unlisted > 0;
    return [
      `${plural(total, 'error')}, ${isCut ? 'more than ' : ''}${errors.length} distinct`,
      ...errors.map(({ text, count }) => `  ${String(count).padStart(width)}  ${text}`),
      ...(isCut ? [`  … ${plural(this.#unlisted, 'more error')}, unlike any of these`] : []),
    ];
  }
}
