import type { Project } from '../source/project.js';
import { callAt, calleeName } from '../source/chains.js';
import { nodesIn } from '../source/tree.js';
import { isOwnCode } from '../stack/frame.js';
import { parseFrames } from '../stack/parse.js';
import type { Waiting } from '../failure/waiting.js';

const SETS_A_TIMER = /^(?:setTimeout|setInterval|setImmediate|requestAnimationFrame|requestIdleCallback)$/;

/** Whether the innermost promise waited for is a `new Promise(…)` that sets a timer. */
function waitsForTimer({ stacks }: Waiting, project: Project): boolean {
  const frames = parseFrames(stacks.at(-1) ?? '').map((raw) => project.frame(raw));
  const frame = frames.find(isOwnCode);
  const node = frame && project.source(frame.file)?.nodeAt(frame);
  const made = node && callAt(node);
  if (!made || calleeName(made) !== 'Promise') return false;
  return [...nodesIn(made)].some((each) => each.type === 'Identifier' && SETS_A_TIMER.test(each.name));
}

/** For a test that is stuck. Pending timers are a fact, but advancing them helps only a test that waits for one. */
export function timerNotes(waiting: Waiting, project: Project): string[] {
  const count = waiting.fakeTimers;
  if (!count) return [];
  const pending = count === 'uncounted' ? '' : `, and ${count === 1 ? '1 timer is' : `${count} timers are`} pending`;
  const fact = `Fake timers are on${pending}`;
  return [waitsForTimer(waiting, project) ? `${fact}: advance them, or use real timers.` : `${fact}.`];
}
