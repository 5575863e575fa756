// All that src/ asks of Node. Nothing is imported statically, so `failsite` also loads in a browser
// bundle, where every answer is `undefined`, and a test's mock of `fs` never reaches us.
import { LIMITS } from './limits.js';

const node = (globalThis as { process?: Partial<NodeJS.Process> }).process;
const fs = () => node?.getBuiltinModule?.('node:fs');

export const environment = (name: string): string | undefined => node?.env?.[name];

export const workingDirectory = (): string => node?.cwd?.() ?? '/';

export function isFile(file: string): boolean {
  try {
    return fs()?.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** The bytes of a regular file of a size that source code could have. */
export function readBytes(file: string): Uint8Array | undefined {
  try {
    const stats = fs()?.statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= LIMITS.sourceBytes ? fs()?.readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

export function realPath(file: string): string | undefined {
  try {
    return fs()?.realpathSync.native(file);
  } catch {
    return undefined;
  }
}

/**
 * Decodes by the byte-order mark, which is dropped. Unmarked bytes are UTF-8, in which a stray byte is one character,
 * as it is to Node. Only where no character beyond ASCII is valid UTF-8 are they Latin-1.
 */
export function readText(file: string): string | undefined {
  const bytes = readBytes(file);
  if (!bytes) return undefined;
  // jsdom environments have no global TextDecoder.
  const Decoder = node?.getBuiltinModule?.('node:util').TextDecoder ?? TextDecoder;
  const mark = { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be', 0xefbb: 'utf-8' }[((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0)];
  const text = new Decoder(mark ?? 'utf-8').decode(bytes);
  if (mark || !text.includes('\ufffd') || /[^\0-\x7f\ufffd]/.test(text)) return text;
  // U+FFFD may be what the file says.
  return Buffer.from(text).equals(bytes) ? text : new Decoder('latin1').decode(bytes);
}
