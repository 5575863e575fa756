import { BOOLEAN, checkOptions, type Rule } from '../options/check.js';
import { show } from '../show/show.js';
import { tagOf } from '../base/safely.js';
import { samePlace, type Frame } from '../stack/frame.js';
import { blameReturned, blameThrown, isError, type HelperOptions } from './blame.js';
import { follow, isPlainPromise } from './promises.js';
import { callersOf, fromUserCode, linesOf, record, type Callable, type StackLine } from './trace.js';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

export const HELPER_RULES: Record<keyof HelperOptions, Rule> = {
  hide: {
    wanted: 'an error class or a predicate, or an array of them',
    accepts: (value) => [value].flat().every((fault) => typeof fault === 'function'),
  },
  values: BOOLEAN,
  eager: BOOLEAN,
};

export const isClass = (fn: Callable): boolean =>
  Object.getOwnPropertyDescriptor(fn, 'prototype')?.writable === false &&
  /^class\b/.test(Function.prototype.toString.call(fn));

/** Gives `wrapper` the name, arity and other properties of `fn`. */
export function disguise(wrapper: Method, fn: Method, name = fn.name): Method {
  Object.defineProperties(wrapper, { name: { value: name }, length: { value: fn.length } });
  if (fn.prototype) wrapper.prototype = fn.prototype as unknown;
  return Object.setPrototypeOf(wrapper, fn) as Method;
}

let wrapperPlace: Frame | undefined;

/** The callers in an error's own stack. It has them if an async helper failed before its first `await`. */
function callersWithin(error: unknown): StackLine[] | undefined {
  const probe = () => linesOf(record(probe))[0]?.frame;
  wrapperPlace ??= wrap(probe, {})() as Frame | undefined;
  const lines = linesOf(error);
  const at = lines.findLastIndex(({ frame }) => samePlace(frame, wrapperPlace));
  return at < 0 ? undefined : fromUserCode(lines.slice(at + 1));
}

/** `helper`, for options that are known to be valid. `written` is the user's function, where `fn` only calls it. */
export function wrap(fn: Method, options: HelperOptions, written = fn): Method {
  const name = (typeof fn.name === 'string' && fn.name) || 'helper';
  const { eager } = options;
  const isAsync = tagOf(fn) === 'AsyncFunction';

  // The closures are made in these functions rather than in the wrapper, where a passing call would pay for them.
  const threw = (error: unknown, args: unknown[]) =>
    blameThrown(error, { name, fn: written, args, options }, () => callersOf(wrapper));
  const returned = (error: Error) => blameReturned(error, options, () => callersOf(wrapper));
  const onValue = valueHandler(options);

  function settle(promise: Promise<unknown>, args: unknown[]): Promise<unknown> {
    const atCall = eager ? record(wrapper) : undefined;
    function onError(error: unknown): never {
      blameThrown(error, { name, fn: written, args, options }, () => callersAfter(error, onError, atCall));
      throw error;
    }
    const handler = atCall ? valueHandler(options, atCall) : onValue;
    // Nothing is attached to the promise of an async function, and looking takes time.
    return isAsync ? promise.then(handler, onError) : follow(promise, handler, onError);
  }

  function wrapper(this: unknown, ...args: unknown[]): unknown {
    let result;
    try {
      result = Reflect.apply(fn, this, args);
    } catch (error) {
      threw(error, args);
      throw error;
    }
    if (typeof result !== 'object' || result === null) return result;
    if (isPlainPromise(result)) return settle(result, args);
    if (isError(result)) returned(result);
    return result;
  }

  return disguise(wrapper, fn);
}

function callersAfter(error: unknown, handler: Callable, atCall?: object): StackLine[] | undefined {
  return (atCall && fromUserCode(linesOf(atCall))) ?? callersOf(handler) ?? callersWithin(error);
}

function valueHandler(options: HelperOptions, atCall?: object): (value: unknown) => unknown {
  const returned = (error: Error) =>
    blameReturned(
      error,
      options,
      () => callersAfter(error, handler, atCall),
      () => ({ isWithin: !!callersWithin(error), awaiting: callersOf(handler) }),
    );
  function handler(value: unknown): unknown {
    if (typeof value === 'object' && isError(value)) returned(value);
    return value;
  }
  return handler;
}

/** Returns `fn` such that an assertion that fails inside it is blamed on its caller. A crash keeps its origin. */
export function helper<Fn extends (...args: never[]) => unknown>(fn: Fn, options?: HelperOptions): Fn {
  if (typeof fn !== 'function' || isClass(fn)) {
    const given = typeof fn === 'function' ? 'a class; pass an instance to helpers()' : show(fn);
    throw new TypeError(`failsite: helper() takes a function, but got ${given}.`);
  }
  checkOptions(options, HELPER_RULES);
  return wrap(fn as unknown as Method, { ...options }) as unknown as Fn;
}
