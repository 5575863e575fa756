// What the stack and the message of a returned error tell of where it came from.
import { readString } from '../base/safely.js';
import { readText } from '../base/host.js';
import { samePlace, type Frame } from '../stack/frame.js';
import { linesOf, type StackLine } from './trace.js';

/** What is known of a call that returned a promise. */
export interface AsyncCall {
  /** The error's stack has a helper's frame, as it does if it was made before the first `await`. */
  isWithin: boolean;
  /** The functions that await the promise, if any do. */
  awaiting: StackLine[] | undefined;
}

const ENGINE_CLASS = /^(?:Type|Reference|Range|Syntax)Error$/;
const ENGINE_MESSAGE = new RegExp(
  [
    '^Cannot (?:read|set|access|assign to|destructure|convert|create property|add property|delete property|use|mix|write)\\b',
    ' is not (?:defined|a function|a constructor|(?:async )?iterable|an object|callable)\\b',
    '^(?:Assignment to constant|Maximum call stack|Invalid (?:array|string) length|Division by zero)',
    "^(?:Class constructor|Class extends|Must call super|Receiver must be|Right-hand side of|Spread syntax|'\\w+' on proxy)",
  ].join('|'),
);
const CONSTRUCTION = /^(?:new\s+)?[\w$.]*Error\(/;

function constructsAnError({ file, line = 0, column = 1 }: Frame): boolean {
  const text = readText(file)?.split('\n')[line - 1];
  return CONSTRUCTION.test(text?.slice(column - 1) ?? '');
}

/** Whether the engine or Node raised `error`. Its class does not tell, since a factory may make a `TypeError` too. */
export function isCrash(error: Error): boolean {
  const top = linesOf(error)[0]?.frame;
  const isEngineClass = ENGINE_CLASS.test(readString(error, 'name') ?? '');
  if (isEngineClass && top?.kind === 'node') return true;
  return isEngineClass && ENGINE_MESSAGE.test(readString(error, 'message') ?? '') && !(top && constructsAnError(top));
}

const isHost = ({ frame }: StackLine) => frame.kind === 'runner' || frame.file.startsWith('node:internal/modules/');
const isAwaiting = ({ text }: StackLine) => /^\s*at async /.test(text);

/** Whether `error` was made during the call that `callers` made. A stack that is cut too short to tell counts. */
export function isMadeDuringCall(error: Error, callers: StackLine[], asyncCall?: AsyncCall): boolean {
  const lines = linesOf(error);
  const has = (caller: StackLine | undefined) => lines.some(({ frame }) => samePlace(frame, caller?.frame));
  if (has(callers[0]) || asyncCall?.isWithin || has(asyncCall?.awaiting?.[0])) return true;
  // With nothing of the user's to await it, an async function's stack has only its own frames and the runner's awaits.
  if (asyncCall && !asyncCall.awaiting) return lines.filter(isHost).every(isAwaiting);
  if (lines.some(isHost) || callers.some((caller) => caller.frame.line !== undefined && has(caller))) return false;
  if (lines.length === 0 || lines.length >= Error.stackTraceLimit) return true;
  // The callback of a timer or of I/O has no frame of what started it.
  const isInMicrotask = lines.some(({ frame }) => frame.file.endsWith('/task_queues'));
  return !!asyncCall && !isInMicrotask && lines.at(-1)?.frame.kind === 'node';
}
