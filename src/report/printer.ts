import { cleanText } from '../base/clean-text.js';
import { renderCompact } from '../render/compact.js';
import { headline } from '../render/message.js';
import { renderDetails } from '../render/scenario.js';
import { indent, paragraphs, placeOf, type Style } from '../render/style.js';
import { renderHeader } from '../render/text.js';
import type { Entry } from './collector.js';
import { originalText, warningFor } from './fallback.js';
import { guarded } from './github.js';

/** Gives the terminal text of each failure once, however often it is asked during a run. */
export class Printer {
  readonly #waiting = new Set<Entry>();
  /** How many of each entry's tests have been printed. */
  readonly #printed = new Map<Entry, number>();
  /** A run gets one warning, for the first failure that could not be formatted. */
  #warning?: string;
  #hasWarned = false;

  constructor(
    private readonly style: Style,
    private readonly compact: boolean,
  ) {}

  queue(entry: Entry): void {
    if (entry.unread) this.#warning ??= warningFor(entry.unread.fault);
    this.#waiting.add(entry);
  }

  /** The text of what was queued since the last call; empty if nothing was. */
  flush(): string {
    const blocks = [...this.#waiting].map((entry) => {
      const text = this.#render(entry, this.#printed.get(entry) ?? 0).join('\n');
      this.#printed.set(entry, entry.tests.length);
      return entry.isWarning ? text.replace('FAIL', 'WARN') : text;
    });
    this.#waiting.clear();
    if (this.#warning && !this.#hasWarned) blocks.push(this.style.colors.yellow(this.#warning));
    this.#hasWarned = this.#warning !== undefined;
    return guarded(this.compact || blocks.length === 0 ? blocks.join('\n') : `${blocks.join('\n\n')}\n`);
  }

  #render({ view, tests, unread }: Entry, printed: number): string[] {
    const { style } = this;
    const header = () => renderHeader(tests.slice(printed), style);
    const asWritten = (text: string) =>
      paragraphs(header(), indent(cleanText(text, style.colors.isColorSupported).trimEnd().split('\n')));
    if (unread) return asWritten(unread.text);
    if (printed > 0) {
      const place = view.focus ? `, at ${placeOf(view.focus, style)}` : '';
      return [...header(), `  The same error as above${place}: ${headline(view.error)}`];
    }
    try {
      return this.compact ? renderCompact(view, style) : paragraphs(header(), indent(renderDetails(view, style)));
    } catch (fault) {
      this.#warning ??= warningFor(fault);
      return asWritten(originalText(view.failure.error));
    }
  }
}
