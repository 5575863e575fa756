import { renderCompact } from '../render/compact.js';
import { wholeText } from '../render/long-text.js';
import { renderHeader, renderSection } from '../render/section.js';
import { indent, paragraphs, type Style } from '../render/style.js';
import { renderBody } from '../render/text.js';
import { locationOf } from '../stack/frame.js';
import type { Occurrence, Section } from '../view/section.js';
import { arrange } from './arrange.js';
import type { Fault, Found } from './collector.js';
import type { CommonErrors } from './common-errors.js';
import { originalText, warningFor } from './fallback.js';
import { guarded } from '../base/clean-text.js';
import { withheldView } from './withhold.js';

/** Gives the terminal text of each failure once, however often it is asked during a run. */
export class Printer {
  readonly #waiting: Found[] = [];
  /** The origins whose code this call of `blocks` has shown, each with the test file that it was shown for. */
  readonly #origins = new Set<string>();
  /** A run gets one warning, for the first failure that could not be formatted. */
  #warning?: string;
  #hasWarned = false;

  constructor(
    private readonly style: Style,
    private readonly compact: boolean,
    private readonly commonErrors: CommonErrors,
  ) {}

  queue(found: Found): void {
    const { unread } = found.entry.fault;
    if (unread) this.#warning ??= warningFor(unread.reason);
    this.#waiting.push(found);
  }

  /** The report of each section of what was queued since the last call. Each is rendered as it is asked for. */
  *blocks(): Generator<string> {
    this.#origins.clear();
    const end = this.compact ? '' : '\n';
    for (const section of arrange(this.#waiting.splice(0), this.commonErrors)) {
      const text = this.#render(section, section.fault).join('\n');
      yield guarded(`${section.fault.isWarning ? text.replace('FAIL', 'WARN') : text}${end}`);
    }
    if (this.#warning && !this.#hasWarned) yield guarded(`${this.style.colors.yellow(this.#warning)}${end}`);
    this.#hasWarned = this.#warning !== undefined;
  }

  #render(section: Section, { unread }: Fault): string[] {
    const { style } = this;
    const [first] = section.same;
    const asWritten = ({ test, view, asides = [] }: Occurrence) => {
      const errors = [view, ...asides.map((aside) => aside.view)].map(({ failure }) => originalText(failure.error));
      const text = wholeText(unread?.text ?? errors.join('\n'), style.colors.isColorSupported);
      return paragraphs([renderHeader(test, 1, style)], indent(text.trimEnd().split('\n')));
    };
    if (unread) return asWritten(first);
    try {
      if (this.compact) return renderCompact(section, { ...style, isCompact: true });
      const origin = first.view.error.origin && `${first.test.file}\0${locationOf(first.view.error.origin)}`;
      const isOriginKnown = !!origin && this.#origins.has(origin) && first.view.trace !== 'full';
      if (origin) this.#origins.add(origin);
      return renderSection(section, { ...style, isOriginKnown });
    } catch (fault) {
      const all = [section.same, ...section.variants].flat();
      if (first.view.isRedacted) return paragraphs(...all.map((each) => this.#withheld(each, fault)));
      this.#warning ??= warningFor(fault);
      return paragraphs(...all.map(asWritten));
    }
  }

  #withheld({ test, view }: Occurrence, fault: unknown): string[] {
    const { style } = this;
    const body = renderBody(withheldView(view.failure, fault, style.project), style);
    return paragraphs([renderHeader(test, 1, style)], indent(body));
  }
}
