// What the tests log, with clean stacks and without repeats. Words are never changed, and keep their order.
import type { ReporterOptions } from '../options/options.js';
import { renderEntries } from '../render/frames.js';
import { cleanStacks } from '../render/logged-stacks.js';
import { indent, placeOf, plural, type Style } from '../render/style.js';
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
const MOST_REMEMBERED = 2_000;
const SENTENCE = /^(?=.{12,500}$).*\p{L} .*[^[{(,\s]\s*$/u;
/** As long as the runners' default time limit, so that only a test that outlasts it has its count in parts. */
const LONGEST_WAIT_MS = 5_000;

/** `text` with each stack replaced by the lines that `linesFor` gives. */
const withFrames = (text: string, linesFor: (stack: RawFrame[]) => string[]) =>
  text.includes(' at ') ? cleanStacks(text.split('\n'), linesFor).join('\n') : text;

export class LogPrinter {
  hiddenFrames = 0;
  readonly #isShown: FrameTest;
  /** Prints `countRepeats()`. It is called when repeats have waited long enough. */
  onRepeatsDue?: () => void;
  #timer?: NodeJS.Timeout;
  /** From a first line to the one text that has begun with it, with its frames and without; empty if several have. */
  readonly #byFirstLine = new Map<string, { key?: string; words?: string }>();
  readonly #loggedPlaces = new Set<string>();
  /** `isShared` says that another source has repeated it. */
  #last?: Log & { key: string; height: number; isShared: boolean };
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
    const key = this.#keyOf(log.text);
    if (last?.kind === log.kind && last.key === key && key.trim()) {
      this.#repeats.push(log.source);
      last.isShared ||= last.source !== log.source;
      // The count must not wait for the next log, which in a test that hangs never comes.
      this.#timer ??= setTimeout(() => this.onRepeatsDue?.(), LONGEST_WAIT_MS).unref();
      return { before: [], startsRun: false, lines: [] };
    }
    const startsRun = last?.source !== log.source || last.isShared;
    const before = this.end();
    const lines = this.#linesOf(log.text, key);
    this.#last = { ...log, key, height: lines.length, isShared: false };
    return { before, startsRun, lines };
  }

  /** Ends the run, before something else prints. Returns the count of any repeats. */
  end(): string[] {
    const count = this.countRepeats();
    this.#last = undefined;
    return count;
  }

  /** The line that counts the repeats so far, if there are any. */
  countRepeats(): string[] {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const [sources, last] = [this.#repeats.splice(0), this.#last];
    if (!last || sources.length === 0) return [];
    const others = new Set(sources.filter((source) => source !== last.source)).size;
    const what = last.height > 1 ? `those ${last.height} lines` : 'the same';
    const from = others > 0 ? `, also from ${plural(others, 'other place')}` : '';
    return [this.style.colors.dim(`… ${what} ${plural(sources.length, 'more time')}${from}`)];
  }

  /** Equal for texts that differ at most in frames that are not shown. */
  #keyOf(text: string): string {
    const { project } = this.style;
    const shown = (stack: RawFrame[]) =>
      stack
        .map((raw) => project.frame(raw))
        .filter(this.#isShown)
        .map((frame) => locationOf(frame));
    return withFrames(text, shown);
  }

  #linesOf(text: string, key: string): string[] {
    const [first = '', ...rest] = key.split('\n').filter((line) => line.trim());
    const words = withFrames(text, () => []);
    const earlier = this.#byFirstLine.get(first);
    const isLong = words.split('\n').length > SHORT_LOG;
    if (rest.length >= SHORT_LOG && (earlier?.key === key || (earlier?.words === words && isLong))) {
      const frames = earlier.key === key ? [] : this.#newFrames(text);
      const more = `… ${plural(rest.length - frames.length, 'more line')}, as logged above`;
      return [first, ...frames, this.style.colors.dim(more)];
    }
    // The first line stands for the rest only if it is a sentence, and no other log has begun with it.
    if (earlier && earlier.words !== words) this.#byFirstLine.set(first, {});
    else if (SENTENCE.test(first) && this.#byFirstLine.size < MOST_REMEMBERED)
      this.#byFirstLine.set(first, { key, words });
    return cleanStacks(text.split('\n'), (frames, isCopy) => this.#clean(frames, isCopy));
  }

  /** The lines for those frames of a log that no earlier one has shown. */
  #newFrames(text: string): string[] {
    const lines: string[] = [];
    const isNew = (raw: RawFrame) => !this.#loggedPlaces.has(locationOf(this.style.project.frame(raw)));
    cleanStacks(text.split('\n'), (frames, isCopy) => (lines.push(...this.#clean(frames.filter(isNew), isCopy)), []));
    return indent(lines, '    ');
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
