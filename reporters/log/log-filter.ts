import { LIMITS } from '../../src/base/limits.js';
import { Cleaner } from './cleaner.js';
import { detectEncoding, type Encoding } from './encoding.js';
import type { LogOptions } from './flags.js';
import { longestLine } from './json-line.js';
import type { Tally } from './tally.js';

const NOTHING = Buffer.alloc(0);
const BYTE_ORDER_MARK = /^(?:\ufeff|\xef\xbb\xbf)/;

/** One log, from bytes to cleaned bytes. Where the chunks are cut makes no difference to the result. */
export class LogFilter {
  #log?: { encoding: Encoding; cleaner: Cleaner };
  /** Too few bytes to decode. */
  #spare: Buffer = NOTHING;
  /** The start of a line whose end has not come. */
  #partial = '';
  /** That start is written already, so the rest of its line must follow as it is. */
  #isPassing = false;
  #isFirstLine = true;

  constructor(
    private readonly options: LogOptions,
    private readonly tally: Tally,
  ) {}

  /** Whether `flush` has anything to give. */
  get isHolding(): boolean {
    if (!this.#log) return this.#spare.length > 0;
    return this.#log.cleaner.isHolding || (this.#partial !== '' && !this.#isPassing);
  }

  write(chunk: Buffer): Buffer {
    this.#spare = this.#spare.length > 0 ? Buffer.concat([this.#spare, chunk]) : chunk;
    if (!this.#log && this.#spare.length < 2) return NOTHING;
    const { encoding, cleaner } = this.#decode();
    return encoding.toBytes(cleaner.take());
  }

  /** Gives up waiting for the rest of a line or a trace. The log may still go on. */
  flush(): Buffer {
    const { encoding, cleaner } = this.#decode();
    if (this.#partial) this.#startPassing(cleaner);
    cleaner.flush();
    return encoding.toBytes(cleaner.take());
  }

  end(): Buffer {
    const { cleaner } = this.#decode();
    if (this.#partial) this.#endLine('', cleaner);
    this.tally.summary?.endLog();
    return Buffer.concat([this.flush(), this.#spare]);
  }

  #decode(): { encoding: Encoding; cleaner: Cleaner } {
    const bytes = this.#spare;
    const encoding = this.#log?.encoding ?? detectEncoding(bytes);
    const { cleaner } = (this.#log ??= { encoding, cleaner: new Cleaner(this.options, encoding, this.tally) });
    const whole = bytes.length - (bytes.length % encoding.unitBytes);
    const raw = encoding.toRaw(bytes.subarray(0, whole));
    this.#spare = bytes.subarray(whole);

    let start = 0;
    for (let end; (end = raw.indexOf('\n', start) + 1) > 0; start = end) this.#endLine(raw.slice(start, end), cleaner);
    this.#extendLine(raw.slice(start), cleaner);
    if (this.#partial.length > longestLine(this.#partial)) this.#startPassing(cleaner);
    return this.#log;
  }

  #extendLine(raw: string, cleaner: Cleaner): void {
    if (this.#isPassing) cleaner.pass(raw);
    if (!this.#isPassing || this.#partial.length <= LIMITS.lineChars) this.#partial += raw;
  }

  #endLine(raw: string, cleaner: Cleaner): void {
    this.#extendLine(raw, cleaner);
    if (this.#isPassing) cleaner.passed(this.#partial);
    else {
      // The mark stays even if the first line is a frame that goes.
      const mark = (this.#isFirstLine && BYTE_ORDER_MARK.exec(this.#partial)?.[0]) || '';
      if (mark) cleaner.pass(mark);
      cleaner.line(mark ? this.#partial.slice(mark.length) : this.#partial);
    }
    this.#partial = '';
    this.#isPassing = this.#isFirstLine = false;
  }

  #startPassing(cleaner: Cleaner): void {
    if (!this.#isPassing) cleaner.pass(this.#partial);
    this.#isPassing = true;
  }
}
