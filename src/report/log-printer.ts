// What the tests log, with clean stacks and without repeats. Words are never changed, and keep their order.
import type { ReporterOptions } from '../options/options.js';
import { renderEntries } from '../render/frames.js';
import { cleanStacks } from '../render/logged-stacks.js';
import { placeOf, plural, type Style } from '../render/style.js';
import { isOwnCode, locationOf, type RawFrame } from '../stack/frame.js';
import { filterFrames } from '../view/filter.js';
import { foldKnown } from '../view/fold.js';
import type { FrameTest } from '../view/patterns.js';
import { framesOf, shorten, shownFrames } from '../view/view.js';

/** One call of `console`. */
export interface Log {
  /** Logs in a row with an equal `source` are a run, which has one heading. */
  source: string;
  /** Logs in a row with equal `kind` and `text` are repeats, whatever their source. */
  kind: string;
  text: string;
}

/** What to print for a log. */
export interface Printed {
  /** The count of the repeats before it, if it ends some. */
  before: string[];
  startsRun: boolean;
  /** None for a repeat. */
  lines: string[];
}

/** A log of more lines than this prints whole only once. */
const SHORT_LOG = 3;
const MOST_REMEMBERED = 500;

export class LogPrinter {
  hiddenFrames = 0;
  readonly #isShown: FrameTest;
  /** From a long text that has been printed to what prints when it comes again. */
  readonly #longTexts = new Map<string, string[]>();
  readonly #loggedPlaces = new Set<string>();
  #last?: Log;
  /** The sources of the repeats of `#last` that are yet to be counted. */
  #repeats: string[] = [];

  constructor(
    private readonly options: ReporterOptions,
    private readonly style: Style,
  ) {
    this.#isShown = shownFrames(options, style.project);
  }

  /** Where the user's code called `console`. With `isTestFile`, also the test's line; the other frames count as hidden. */
  callSite(stack: RawFrame[], isTestFile?: (file: string) => boolean): { site?: string; from?: string } {
    const frames = stack.map((raw) => this.style.project.frame(raw));
    const site = frames.find(this.#isShown) ?? frames.find(isOwnCode) ?? frames[0];
    const from = site && isTestFile?.(site.file) === false ? frames.find(({ file }) => isTestFile(file)) : undefined;
    if (isTestFile) this.hiddenFrames += frames.filter((frame) => frame !== site && frame !== from).length;
    return { site: site && placeOf(site, this.style), from: from && placeOf(from, this.style) };
  }

  print(log: Log): Printed {
    const last = this.#last;
    if (last?.kind === log.kind && last.text === log.text && log.text.trim()) {
      this.#repeats.push(log.source);
      return { before: [], startsRun: false, lines: [] };
    }
    const startsRun = (this.#repeats.at(-1) ?? last?.source) !== log.source || last?.source !== log.source;
    const before = this.end();
    this.#last = log;
    return { before, startsRun, lines: this.#linesOf(log.text) };
  }

  /** Ends the run, before something else prints. Returns the count of any repeats. */
  end(): string[] {
    const count = this.countRepeats();
    this.#last = undefined;
    return count;
  }

  /** The line that counts the repeats so far, if there are any. */
  countRepeats(): string[] {
    const sources = this.#repeats.splice(0);
    const others = new Set(sources.filter((source) => source !== this.#last?.source)).size;
    const from = others > 0 ? `, also from ${plural(others, 'other place')}` : '';
    return sources.length > 0
      ? [this.style.colors.dim(`… the same ${plural(sources.length, 'more time')}${from}`)]
      : [];
  }

  #linesOf(text: string): string[] {
    const known = this.#longTexts.get(text);
    if (known) return known;
    const lines = cleanStacks(text.split('\n'), (frames, isCopy) => this.#clean(frames, isCopy));
    const [first = '', ...rest] = lines.filter((line) => line.trim());
    if (rest.length >= SHORT_LOG && this.#longTexts.size < MOST_REMEMBERED) {
      this.#longTexts.set(text, [
        first,
        this.style.colors.dim(`… ${plural(rest.length, 'more line')}, as logged above`),
      ]);
    }
    return lines;
  }

  #clean(stack: RawFrame[], isCopy: boolean): string[] {
    const frames = isCopy ? [] : stack.map((raw) => this.style.project.frame(raw));
    const chosen = filterFrames(frames, this.#isShown, this.options.filter, { marks: new Set(), stopped: false });
    const entries = foldKnown(shorten(chosen.entries, this.options), this.#loggedPlaces);
    const shown = framesOf(entries);
    for (const frame of shown) this.#loggedPlaces.add(locationOf(frame));
    this.hiddenFrames += stack.length - shown.length;
    return renderEntries(entries, {}, this.style);
  }
}
