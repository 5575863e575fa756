import { stepPlaceOf } from './frame-line.js';

const HEADER = /^ ?(?:FAIL|WARN) +(?:\S.* › |Unhandled error)/;
const SHARED = /\(the same error in (\d+) tests\)$/;
// A line of source or of a scenario, after its mark and number.
const QUOTED = /^(?:[>✓✗?-] +)?(?:\d+ )?\|/;
const MOST_LINES = 300;

/** One failure in a report of failsite's own: a `FAIL` line and the indented lines under it. */
export class FailBlock {
  readonly message: string[] = [];
  readonly #places: string[] = [];
  #step?: string;
  /** The names of the tests that share the error end at the first blank line. */
  #isInHeader = true;

  private constructor(readonly tests: number) {}

  static openedBy(body: string): FailBlock | undefined {
    return HEADER.test(body) ? new FailBlock(Number(SHARED.exec(body)?.[1] ?? 1)) : undefined;
  }

  /** Its frames, or else its step in a feature file. */
  get places(): string[] {
    return this.#places.length === 0 && this.#step ? [this.#step] : this.#places;
  }

  /** Takes a line that is no frame, unless the block ends before it. */
  take(body: string): boolean {
    if (body === '') this.#isInHeader = false;
    else if (!body.startsWith('  ')) return false;
    else if (!this.#isInHeader && this.#places.length === 0 && this.message.length < MOST_LINES) {
      const [text, step] = [body.trim(), stepPlaceOf(body)];
      if (step) this.#step ??= step;
      else if (!QUOTED.test(text)) this.message.push(text);
    }
    return true;
  }

  addPlaces(places: string[]): void {
    this.#places.push(...places.slice(0, MOST_LINES - this.#places.length));
  }
}
