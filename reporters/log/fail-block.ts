import { stepPlaceOf } from './frame-line.js';

const HEADER = /^ ?(?:FAIL|WARN) +(?:\S.* › |Unhandled error)/;
const SHARED = /\(the same error in (\d+) tests\)$/;
const AGAIN = /^ {2}The same error came (\d+) more times?[.:]$/;
const VARIANTS = /^ {2}\d+ more failures? at this line:$/;
// A line of source or of a scenario, after its mark and number.
const QUOTED = /^(?:[>✓✗?-] +)?(?:\d+ )?\|/;
const MOST_LINES = 300;
const MOST_VARIANTS = 10_000;

/** An error, and how often it came. */
export interface Counted {
  message: string[];
  times: number;
}

/** One section of a report of failsite's own: a `FAIL` line and the indented lines under it. */
export class FailBlock {
  readonly #first: Counted;
  /** The other errors of the same line, once their heading has come. */
  #variants?: Counted[];
  readonly #places: string[] = [];
  #step?: string;
  /** The names of the tests that share the error end at the first blank line. */
  #isInHeader = true;

  private constructor(times: number) {
    this.#first = { message: [], times };
  }

  static openedBy(body: string): FailBlock | undefined {
    return HEADER.test(body) ? new FailBlock(Number(SHARED.exec(body)?.[1] ?? 1)) : undefined;
  }

  get errors(): Counted[] {
    return [this.#first, ...(this.#variants ?? [])].filter(({ message }) => message.length > 0);
  }

  /** Its frames, or else its step in a feature file. */
  get places(): string[] {
    return this.#places.length === 0 && this.#step ? [this.#step] : this.#places;
  }

  /** Takes a line that is no frame, unless the block ends before it. */
  take(body: string): boolean {
    if (body === '') this.#isInHeader = false;
    else if (!body.startsWith('  ')) return false;
    else if (this.#variants) takeVariant(body, this.#variants);
    else if (VARIANTS.test(body)) this.#variants = [];
    else if (AGAIN.test(body)) this.#first.times += Number(AGAIN.exec(body)?.[1]);
    else if (!this.#isInHeader && this.#places.length === 0 && this.#first.message.length < MOST_LINES) {
      const [text, step] = [body.trim(), stepPlaceOf(body)];
      if (step) this.#step ??= step;
      else if (!QUOTED.test(text)) this.#first.message.push(text);
    }
    return true;
  }

  addPlaces(places: string[]): void {
    if (!this.#variants) this.#places.push(...places.slice(0, MOST_LINES - this.#places.length));
  }
}

/** The names of an error's tests are indented by four spaces, and its message by more. */
function takeVariant(body: string, variants: Counted[]): void {
  const last = variants.at(-1);
  if (!/^ {4}\S/.test(body)) {
    if (last && last.message.length < MOST_LINES) last.message.push(body.trim());
  } else if (last && (last.message.length === 0 || variants.length >= MOST_VARIANTS)) last.times++;
  else variants.push({ message: [], times: 1 });
}
