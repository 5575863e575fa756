import type { Project } from '../source/project.js';
import type { Token } from '../source/tokens.js';
import { isOwnCode, type Frame } from '../stack/frame.js';

export type StepTest = (text: string) => boolean;

const DEFINES_STEP = /^(?:given|when|then|and|but|defineStep)$/;

function compile({ type, value }: Token): StepTest | undefined {
  if (type === 'RegularExpressionLiteral') {
    const end = value.lastIndexOf('/');
    return (text) => text.search(new RegExp(value.slice(1, end), value.slice(end + 1))) >= 0;
  }
  if (type !== 'StringLiteral' && type !== 'NoSubstitutionTemplate') return undefined;
  const written = value.slice(1, -1).replace(/\\(.)/g, '$1').toLowerCase();
  return (text) => text.toLowerCase() === written;
}

/** The literal pattern of the outermost `given(pattern, …)` or the like that holds one of `frames`. */
export function stepPatternAt(frames: Frame[], project: Project): StepTest | undefined {
  for (const frame of frames.filter(isOwnCode).reverse()) {
    for (let bracket = project.source(frame.file)?.tokenAt(frame)?.parent; bracket; bracket = bracket.parent) {
      const { value, previous, next } = bracket;
      // `promise.then(…)` defines no step.
      const isDefinition =
        value === '(' && DEFINES_STEP.test(previous?.value ?? '') && previous?.previous?.value !== '.';
      if (isDefinition) return next?.next?.value === ',' ? compile(next) : undefined;
    }
  }
  return undefined;
}
