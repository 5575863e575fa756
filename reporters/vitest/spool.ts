import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Too short for V8's space for large objects, which is seldom cleared. */
const BATCH_CHARS = 16_000;

/** Texts that print later, one to a line. They wait compressed, off the heap, which V8 lets grow to a multiple of what it holds. */
export class Spool {
  readonly #batches: Uint8Array[] = [];
  #open?: string;

  add(text: string): void {
    this.#open = this.#open === undefined ? text : `${this.#open}\n${text}`;
    if (this.#open.length < BATCH_CHARS) return;
    // zlib's result is a view of a much larger buffer.
    this.#batches.push(new Uint8Array(deflateRawSync(this.#open, { level: 1 })));
    this.#open = undefined;
  }

  /** Empties it, in parts that each lack their last line break. */
  *take(): Generator<string> {
    const [batches, open] = [this.#batches.splice(0), this.#open];
    this.#open = undefined;
    for (const batch of batches) yield inflateRawSync(batch).toString();
    if (open !== undefined) yield open;
  }
}
