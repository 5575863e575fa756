import type { Project } from '../source/project.js';
import { isOwnCode } from '../stack/frame.js';
import { parseFrames } from '../stack/parse.js';
import type { Waiting } from '../failure/waiting.js';

const SETS_A_TIMER = /^(?:setTimeout|setInterval|setImmediate|requestAnimationFrame|requestIdleCallback)$/;

/** Whether the innermost promise waited for is a `new Promise(…)` that sets a timer. */
function waitsForTimer({ stacks }: Waiting, project: Project): boolean {
  const frames = parseFrames(stacks.at(-1) ?? '').map((raw) => project.frame(raw));
  const frame = frames.find(isOwnCode);
  let token = frame && project.source(frame.file)?.tokenAt(frame);
  if (token?.value === 'new') token = token.next;
  if (token?.value !== 'Promise') return false;
  while (token && token.value !== '(') token = token.next;
  for (const end = token?.partner; token && end && token !== end; token = token.next) {
    if (SETS_A_TIMER.test(token.value)) return true;
  }
  return false;
}

/** For a timeout. Pending timers are a fact, but advancing them helps only a test that waits for one. */
export function timerNotes(waiting: Waiting, project: Project): string[] {
  const count = waiting.fakeTimers;
  if (!count) return [];
  const fact = `Fake timers are on, and ${count === 1 ? '1 timer is' : `${count} timers are`} pending`;
  return [waitsForTimer(waiting, project) ? `${fact}: advance them, or use real timers.` : `${fact}.`];
}
