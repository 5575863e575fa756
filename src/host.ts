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

/** Decodes by the byte-order mark, which is dropped; unmarked bytes that are not UTF-8 read as Latin-1. */
export function readText(file: string): string | undefined {
  const bytes = readBytes(file);
  if (!bytes) return undefined;
  // jsdom environments have no global TextDecoder.
  const Decoder = node?.getBuiltinModule?.('node:util').TextDecoder ?? TextDecoder;
  const utf16 = { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be' }[((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0)];
  try {
    return new Decoder(utf16 ?? 'utf-8', { fatal: !utf16 }).decode(bytes);
  } catch {
    return new Decoder('latin1').decode(bytes);
  }
}
