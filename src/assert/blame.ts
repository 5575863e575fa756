import { attempt, isObject, read } from '../base/safely.js';
import { Secrets } from '../show/secrets.js';
import { showArguments } from './arguments.js';
import { isAssertionFailure, isErrorClass, type ErrorClass } from './assertion.js';
import { CleanAssertionError } from './clean-assertion-error.js';
import { isCrash, isMadeDuringCall, type AsyncCall } from './origin.js';
import { addNotes, isJestReporterAlone, moveTo, setProperty } from './rewrite.js';
import { linesOf, type Callable, type StackLine } from './trace.js';

/** An error class, or a function that says whether an error is the caller's fault. */
export type Fault = ErrorClass | ((error: Error) => boolean);

export interface HelperOptions {
  /** What counts as the caller's fault besides a failed assertion. */
  hide?: Fault | readonly Fault[];
  /** `false` keeps the arguments out of reports, for secrets. */
  values?: boolean;
  /** Records the stack at each call that returns a promise, for callers that do not `await` it. */
  eager?: boolean;
}

type FindCallers = () => StackLine[] | undefined;

/** On an error that came out of a helper with `values: false`. The helpers around it may hold the same secret. */
const SECRET = Symbol.for('failsite.secret');

function isCallersFault(error: object, { hide = [] }: HelperOptions): boolean {
  const matches = (fault: Fault) => (isErrorClass(fault) ? error instanceof fault : fault(error as Error));
  return isAssertionFailure(error) || [hide].flat().some((fault) => attempt(() => matches(fault)));
}

/** One made with `stack: false` is to stay without frames. */
const isStackless = (error: object) => error instanceof CleanAssertionError && linesOf(error).length === 0;

/** Moves what a helper threw to its caller, if it is the caller's fault. It never throws. */
export function blameThrown(
  error: unknown,
  call: { name: string; fn: Callable; args: unknown[]; options: HelperOptions },
  findCallers: FindCallers,
): void {
  attempt(() => {
    const { name, fn, args, options } = call;
    if (!isObject(error)) return;
    if (options.values === false) setProperty(error, SECRET, true);
    if (!isCallersFault(error, options)) return;
    if (!isStackless(error)) moveTo(error, findCallers());
    const isSecret = options.values === false || read(error, SECRET) === true;
    const shown = isSecret && args.length > 0 ? '…' : showArguments(fn, args, Secrets.of(error));
    addNotes(error, { call: `${name}(${shown})` }, isJestReporterAlone());
  });
}

export const isError = (value: unknown): value is Error => attempt(() => value instanceof Error) ?? false;

/** Moves an error that a helper returned to its caller, if the helper made it. It never throws. */
export function blameReturned(
  error: Error,
  options: HelperOptions,
  findCallers: FindCallers,
  describeAsync?: () => AsyncCall,
): void {
  attempt(() => {
    if (options.values === false) setProperty(error, SECRET, true);
    if (isStackless(error) || isCrash(error)) return;
    const callers = findCallers();
    if (callers && isMadeDuringCall(error, callers, describeAsync?.())) moveTo(error, callers);
  });
}
