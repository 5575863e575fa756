import { createHash } from 'node:crypto';
import { plural } from '../../../src/render/index.js';
import { isOwnCode, locationOf } from '../../../src/stack/frame.js';
import { relativePath } from '../../../src/stack/paths.js';
import type { ReadFrame } from '../frame-reader.js';
import type { LogLine } from '../prefix.js';
import { Block, type Found } from './block.js';
import { findMessage, textOf } from './message.js';
import { openOwnBlock } from './own-block.js';
import { readRunnerLine } from './runner-line.js';
import { Runs, type Run } from './runs.js';
import { openStockBlock } from './stock-blocks.js';
import { Table } from './table.js';

const LINES_RECALLED = 300;
const MOST_OPEN_BLOCKS = 200;

/** A block that has not ended. Only one that a runner printed has a header and a run. */
type Open = { block: Block } & ({ header: string; run: Run } | { header?: undefined; run?: undefined });

/**
 * Counts the failed tests and the errors of a log. An error under a runner's header is a failure, and any other trace
 * was only logged. Two errors are the same if their messages and their wanted frames are.
 */
export class Summary {
  readonly #tables = { test: new Table(), outside: new Table(), logged: new Table() };
  readonly #runs = new Runs();
  readonly #open = new Map<string, Open>();
  /** The latest lines that are in no block. The message of a logged error is among them. */
  #recent: LogLine[] = [];

  constructor(private readonly root: string) {}

  /** Takes a line that is no frame. */
  see(line: LogLine): void {
    const { source, body } = line;
    const runnerLine = readRunnerLine(body);
    const latest = this.#runs.latest(source);
    const block = openStockBlock(body, latest) ?? openOwnBlock(body, latest);
    const above = this.#open.get(source)?.block;
    if (block?.layout.isShared && above?.layout.isShared && above.isEmpty) {
      above.times++;
      return;
    }
    for (const [name, open] of this.#open) {
      if (!source.startsWith(name)) continue;
      // What reads like one more prefix, such as `[db]`, may be the start of a line of a message.
      const text = source === name ? body : `${source.slice(name.length)} ${body}`;
      if (open.block.holds(text, Boolean(runnerLine ?? block))) return open.block.add(text);
      this.#end(name);
    }
    if (runnerLine ?? block) this.#takeRecent(source);
    if (runnerLine) this.#runs.see(source, runnerLine);
    else if (block) {
      const run = this.#runs.runFor(source, ({ runner }) => runner === block.layout.follows);
      this.#start(source, { block, header: body, run });
    } else if (this.#recent.push(line) > LINES_RECALLED * 2) this.#recent = this.#recent.slice(-LINES_RECALLED);
  }

  seeFrame(source: string, frame: ReadFrame): void {
    if (!this.#open.has(source)) {
      const message = findMessage(this.#takeRecent(source));
      this.#start(source, { block: new Block({ kind: 'logged', read: () => ({ message }) }) });
    }
    this.#open.get(source)?.block.addFrame(frame);
  }

  /** Takes a whole stack, as a line of JSON holds it. */
  countLogged(above: string[], frames: ReadFrame[]): void {
    const found = findMessage(above);
    this.#count({ kind: 'logged', message: found.length > 0 ? found : textOf(above), frames, times: 1 });
  }

  /** No error and no run goes on from one file to the next. */
  endLog(): void {
    for (const source of this.#open.keys()) this.#end(source);
    this.#runs.endAll();
    this.#recent = [];
  }

  render(): string[] {
    this.endLog();
    const { test, outside, logged } = this.#tables;
    const verdict = this.#runs.render();
    const errors = (count: number) => plural(count, 'error');
    if (verdict.length === 0) return logged.render(errors);
    return [
      ...verdict,
      ...(test.isEmpty ? [] : test.render(errors)),
      ...(outside.isEmpty ? [] : outside.render((count) => `${errors(count)} outside tests`)),
      ...(logged.isEmpty ? [] : logged.render((count) => plural(count, 'logged error'))),
    ];
  }

  /** A logger may tag a message but not its frames, so the lines of `web|[error]` are also those of `web|`. */
  #takeRecent(source: string): string[] {
    const taken: string[] = [];
    this.#recent = this.#recent.filter((line) => !(line.source.startsWith(source) && taken.push(line.body)));
    return taken;
  }

  #start(source: string, open: Open): void {
    const [oldest = ''] = this.#open.keys();
    if (this.#open.size >= MOST_OPEN_BLOCKS) this.#end(oldest);
    this.#open.set(source, open);
  }

  #end(source: string): void {
    const open = this.#open.get(source);
    this.#open.delete(source);
    for (const error of open?.block.errors ?? []) this.#count(error, open);
  }

  #count(error: Found, open?: Open): void {
    const { kind, message, frames, place, times } = error;
    if (message.length === 0 && (kind !== 'test' || frames.length === 0)) return;
    const wanted = frames.filter((frame) => frame.wanted);
    const own = wanted.length > 0 ? wanted : frames.filter(({ frame }) => isOwnCode(frame));
    const listed = own.length > 0 || place ? own : frames;
    const places = listed.map(({ frame }) => locationOf(frame, relativePath(this.root, frame.file)));
    if (place && places.length === 0) places.push(place);
    const key = createHash('sha256')
      .update([...message, ...places].join('\n'))
      .digest('base64');
    if (open?.run && !open.run.admit(key, error, open.header, open.block.layout.isRecap)) return;
    this.#tables[kind].add(key, message, places, times);
  }
}
