import type { Project } from '../project.js';
import { enclosingName } from '../source/names.js';
import { isOwnCode, type Frame } from '../stack/frame.js';

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** A frame of the user's own code with its name and column read from the source, so that every runner agrees. */
export function refineFrame(frame: Frame, project: Project): Frame {
  const source = isOwnCode(frame) && SCRIPT.test(frame.file) ? project.source(frame.file) : undefined;
  const token = source?.tokenAt(frame);
  if (!source || !token) return frame;
  // A compiler calls an import as `(0, module.name)(…)`, which puts the call at its parenthesis.
  const callee = token.value === '(' && !token.startsLine ? token.previous : undefined;
  const isCallee = callee?.type === 'IdentifierName' && !/^(?:async|await|return|function)$/.test(callee.value);
  const refined: Frame = { ...frame, name: enclosingName(token), ...(isCallee && source.positionOf(callee)) };
  if (refined.name === undefined) delete refined.name;
  return refined;
}
