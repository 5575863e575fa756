// Node keeps ten frames of a stack, which a library can use up before the test's line. Raising
// `Error.stackTraceLimit` would lengthen every stack that a test logs or compares. V8 keeps further frames for an
// inspector's Runtime domain without showing them in `stack`, so they are asked for there. The debugger stays off.
import type { Runtime } from 'node:inspector';
import { isHeard, mayStayConnected, OwnSession } from './sessions.js';
import { fileOfScript, formatPositions, type Position, type TestFile } from './stacks.js';

const DEPTH = 100;
const FRAMES_AT_END = /(?:\n {4}at .*)+$/;

let session: OwnSession | undefined;
let isTried = false;

/** From now on, V8 keeps the further frames of each error. */
export function keepDeepStacks({ globals }: TestFile): void {
  if (isTried || globals.Error.stackTraceLimit >= DEPTH || !mayStayConnected(globals)) return;
  isTried = true;
  try {
    const opened = (session = new OwnSession());
    // Node's own console hands an inspector what it logs, which would keep those values alive. All sessions share that
    // list, so it stays where a debugger may want to open them.
    opened.events.on(
      'Runtime.consoleAPICalled',
      () => isHeard('Runtime.consoleAPICalled') || opened.ask('Runtime.discardConsoleEntries'),
    );
    opened.ask('Runtime.enable');
    opened.ask('Runtime.setMaxCallStackSizeToCapture', { size: DEPTH });
  } catch {
    // Without an inspector, stacks are as long as the runner's.
  }
}

function positionsOf(error: object, opened: OwnSession, testFile: string): Position[] {
  type Details = Pick<Runtime.EvaluateReturnType, 'exceptionDetails'>;
  const details = opened.withId(error, (errorObjectId) =>
    opened.ask<Details>('Runtime.getExceptionDetails', { errorObjectId }),
  );
  return (details?.exceptionDetails?.stackTrace?.callFrames ?? []).map((frame) => ({
    name: frame.functionName,
    file: fileOfScript(frame.url, testFile),
    line: frame.lineNumber + 1,
    column: frame.columnNumber + 1,
  }));
}

const placeIn = (line = '') => /[^\\/]*:\d+:\d+(?=\)?$)/.exec(line)?.[0];

/** The `stack` of `error`, and after it the frames that the limit cut off. */
export function deepStack(error: object, stack: string, { formatter, testFile, globals }: TestFile): string {
  const lines = FRAMES_AT_END.exec(stack.slice(-20_000))?.[0].split('\n').slice(1) ?? [];
  if (!session || lines.length < globals.Error.stackTraceLimit) return stack;
  try {
    // The inspector leaves out the engine's own functions, which have no place.
    const places = lines.flatMap((line) => placeIn(line) ?? []);
    const [last, ...deeper] = formatPositions(
      positionsOf(error, session, testFile).slice(places.length - 1),
      formatter,
    );
    // A stack that was replaced is not the one that V8 recorded.
    return last && placeIn(last) === places.at(-1) ? [stack, ...deeper].join('\n') : stack;
  } catch {
    return stack;
  }
}
