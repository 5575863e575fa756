import { compilePatterns } from '../../src/render/index.js';
import { classifyPath } from '../../src/stack/classify.js';
import { isOwnCode, type Frame } from '../../src/stack/frame.js';
import { detach } from './detach.js';
import type { LogOptions } from './flags.js';
import { parseFrameLine, type FrameLine } from './frame-line.js';

export interface ReadFrame extends FrameLine {
  frame: Frame;
  /** Whether `hide` and `keep` leave it. */
  wanted: boolean;
}

const REMEMBERED_CHARS = 500_000;

/** Parses and judges frames. A log repeats the same few, so it remembers them, in a bounded space. */
export function createFrameReader({ root, hide, keep }: LogOptions): (body: string) => ReadFrame | undefined {
  const known = new Map<string, ReadFrame>();
  let chars = 0;
  const [isHidden, isKept] = [compilePatterns(hide, root), compilePatterns(keep, root)];

  return (body) => {
    const found = known.get(body);
    if (found) return found;
    const text = detach(body);
    const line = parseFrameLine(text);
    if (!line) return undefined;
    chars += text.length;
    if (chars > REMEMBERED_CHARS) {
      known.clear();
      chars = text.length;
    }
    const frame = Object.assign(line.frame, classifyPath(line.frame.file, root));
    const read = { ...line, frame, wanted: isKept(frame) || (isOwnCode(frame) && !isHidden(frame)) };
    known.set(text, read);
    return read;
  };
}
