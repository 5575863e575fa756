/** Too short for V8's space for large objects, which is seldom cleared. */
const BATCH_CHARS = 16_000;

/** Texts that print later, one to a line. They wait as bytes, off the heap, which V8 lets grow to a multiple of what it holds. */
export class Spool {
  readonly #batches: Buffer[] = [];
  #open?: string;

  add(text: string): void {
    this.#open = this.#open === undefined ? text : `${this.#open}\n${text}`;
    if (this.#open.length < BATCH_CHARS) return;
    this.#batches.push(Buffer.from(this.#open));
    this.#open = undefined;
  }

  /** Empties it, in parts that each lack their last line break. */
  *take(): Generator<string> {
    const [batches, open] = [this.#batches.splice(0), this.#open];
    this.#open = undefined;
    for (const batch of batches) yield batch.toString();
    if (open !== undefined) yield open;
  }
}
