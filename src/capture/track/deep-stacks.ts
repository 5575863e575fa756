// Node keeps ten frames of a stack, which a library can use up before the test's line. Raising
// `Error.stackTraceLimit` would lengthen every stack that a test logs or compares. V8 keeps further frames for an
// inspector's Runtime domain without showing them in `stack`, so they are asked for there. The debugger stays off.
import type { Runtime, Session } from 'node:inspector';
import { attempt } from '../../base/safely.js';
import { formatPositions, type Formatter, type Position } from './traces.js';

const DEPTH = 100;
const HANDOVER = 'failsite.error';
const FRAMES_AT_END = /(?:\n {4}at .*)+$/;

let session: Session | undefined;
let isTried = false;

/** A session on its own thread answers before `post` returns. */
function ask<Answer>(method: string, parameters?: object): Answer | undefined {
  let answer: unknown;
  session?.post(method, parameters, (_, result) => (answer = result));
  return answer as Answer | undefined;
}

/** Loads what `keepDeepStacks` will need, for a caller that has time to spare now. */
export const prepareDeepStacks = (): void => void attempt(() => process.getBuiltinModule('node:inspector'));

export function keepDeepStacks(): void {
  if (isTried || Error.stackTraceLimit >= DEPTH) return;
  isTried = true;
  try {
    const opened = new (process.getBuiltinModule('node:inspector').Session)();
    opened.connect();
    session = opened;
    // Node's own console hands an inspector what it logs, which would keep those values alive.
    opened.on('Runtime.consoleAPICalled', () => ask('Runtime.discardConsoleEntries'));
    ask('Runtime.enable');
    ask('Runtime.setMaxCallStackSizeToCapture', { size: DEPTH });
  } catch {
    // Without an inspector, stacks are as long as the runner's.
  }
}

function positionsOf(error: object): Position[] {
  // The inspector knows objects by id, and evaluates in the main context, which need not be the test's.
  const main = process.getBuiltinModule('node:vm').runInThisContext('globalThis') as object;
  Reflect.set(main, Symbol.for(HANDOVER), error);
  try {
    const evaluated = { expression: `globalThis[Symbol.for('${HANDOVER}')]`, objectGroup: HANDOVER };
    const errorObjectId = ask<Runtime.EvaluateReturnType>('Runtime.evaluate', evaluated)?.result.objectId;
    const details = ask<Pick<Runtime.EvaluateReturnType, 'exceptionDetails'>>('Runtime.getExceptionDetails', {
      errorObjectId,
    });
    return (details?.exceptionDetails?.stackTrace?.callFrames ?? []).map((frame) => ({
      name: frame.functionName,
      file: frame.url.startsWith('file:') ? process.getBuiltinModule('node:url').fileURLToPath(frame.url) : frame.url,
      line: frame.lineNumber + 1,
      column: frame.columnNumber + 1,
    }));
  } finally {
    Reflect.deleteProperty(main, Symbol.for(HANDOVER));
    ask('Runtime.releaseObjectGroup', { objectGroup: HANDOVER });
  }
}

const placeIn = (line = '') => /[^\\/]*:\d+:\d+(?=\)?$)/.exec(line)?.[0];

/** The `stack` of `error`, and after it the frames that the limit cut off. */
export function deepStack(error: object, stack: string, formatter: Formatter): string {
  const lines = FRAMES_AT_END.exec(stack.slice(-20_000))?.[0].split('\n').slice(1) ?? [];
  if (!session || lines.length < Error.stackTraceLimit) return stack;
  try {
    // The inspector leaves out the engine's own functions, which have no place.
    const places = lines.flatMap((line) => placeIn(line) ?? []);
    const [last, ...deeper] = formatPositions(positionsOf(error).slice(places.length - 1), formatter);
    // A stack that was replaced is not the one that V8 recorded.
    return last && placeIn(last) === places.at(-1) ? [stack, ...deeper].join('\n') : stack;
  } catch {
    return stack;
  }
}
