import { framesOf, type ErrorView, type View } from '../view/view.js';
import { samePlace, stackLine, type Frame } from '../stack/frame.js';

/** The frames to hand to other reporters. They take the first for the place of the failure, so that is the site. */
export function handedFrames({ failure: { site }, error }: View): Frame[] {
  const frames = framesOf(error.entries);
  const others = frames.filter((frame) => !samePlace(frame, site));
  return site && others.length < frames.length ? [{ ...site, name: undefined }, ...others] : frames;
}

/** An error and what it holds as the text of a stack, with the listed frames only. */
export function renderStack(error: ErrorView, frames = framesOf(error.entries)): string {
  const header = [error.name, error.message].filter(Boolean).join(': ');
  const members = (error.errors ?? []).map((member, at) => `[${at + 1}] ${renderStack(member)}`);
  const causes = error.cause ? [`Caused by: ${renderStack(error.cause)}`] : [];
  return [header, ...frames.map(stackLine), ...members, ...causes].join('\n');
}
