import { isUtf8 } from 'node:buffer';

/**
 * A log is handled as "raw" strings, with one character for each byte or UTF-16 unit. They turn back into the
 * very same bytes, whether or not those were valid text.
 */
export interface Encoding {
  unitBytes: 1 | 2;
  toRaw(bytes: Buffer): string;
  toBytes(raw: string): Buffer;
  /** The text of a raw line. */
  read(raw: string): string;
  /** `text` as a raw string, in the encoding of the raw line `like`. */
  write(text: string, like: string): string;
}

const NOT_ASCII = /[^\0-\x7f]/;

// UTF-8 and the one-byte code pages are told apart line by line, since one log may hold both.
const BYTES: Encoding = {
  unitBytes: 1,
  toRaw: (bytes) => bytes.toString('latin1'),
  toBytes: (raw) => Buffer.from(raw, 'latin1'),
  read(raw) {
    if (!NOT_ASCII.test(raw)) return raw;
    const bytes = Buffer.from(raw, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : raw;
  },
  write: (text, like) =>
    NOT_ASCII.test(text) && isUtf8(Buffer.from(like, 'latin1')) ? Buffer.from(text).toString('latin1') : text,
};

const UTF_16_LE: Encoding = {
  unitBytes: 2,
  toRaw: (bytes) => bytes.toString('utf16le'),
  toBytes: (raw) => Buffer.from(raw, 'utf16le'),
  read: (raw) => raw,
  write: (text) => text,
};

/** For a string that is decoded already, whose units are those of UTF-16. */
export const TEXT = UTF_16_LE;

const UTF_16_BE: Encoding = {
  ...UTF_16_LE,
  toRaw: (bytes) => UTF_16_LE.toRaw(Buffer.from(bytes).swap16()),
  toBytes: (raw) => UTF_16_LE.toBytes(raw).swap16(),
};

/** The encoding of a log that starts with these bytes: by its byte-order mark, or by the zero in an ASCII unit. */
export function detectEncoding([first, second]: Buffer): Encoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return UTF_16_LE;
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return UTF_16_BE;
  return BYTES;
}
