import type { Project } from '../project.js';
import { enclosingName } from '../source/names.js';
import type { RawFrame } from '../stack/frame.js';

const DRIVER = /\b(?:__awaiter|fulfilled|rejected|step)$/;
const HELPER = /^(?:__awaiter|__generator|fulfilled|rejected|step|adopt|next|throw|sent)$/;
const TYPESCRIPT = /\.[cm]?tsx?$/;

/** `next` for both `Object.next` and `Object.<anonymous> [as next]`. */
const nameOf = (frame: RawFrame | undefined) => frame?.name?.replace(/\]$/, '').split(/[. ]/).at(-1) ?? '';

/** Whether the source has the frame's name at its position: as the function there, or as the one being called. */
function isReal(frame: RawFrame, project: Project): boolean {
  const token = project.source(project.resolve(frame.file))?.tokenAt(frame);
  const names = token ? [token.value, token.previous?.value, enclosingName(token)?.split('.').at(-1)] : [];
  return !token || names.includes(nameOf(frame));
}

/**
 * Leaves out the frames of the `__awaiter` and `__generator` that TypeScript writes at the top of a file for a
 * target below ES2017. No source map covers them, so their positions would be taken for lines of the user's.
 */
export function withoutAwaiter(frames: RawFrame[], project: Project): RawFrame[] {
  if (!frames.some((frame) => DRIVER.test(frame.name ?? ''))) return frames;
  return frames.filter((frame, at) => {
    if (!TYPESCRIPT.test(frame.file)) return true;
    const isExecutor = frames[at + 1]?.name === 'new Promise' && /^(?:__awaiter|adopt)$/.test(nameOf(frames[at + 2]));
    return !isExecutor && (!HELPER.test(nameOf(frame)) || isReal(frame, project));
  });
}
