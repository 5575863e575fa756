// The kinds of value that have parts to compare.
import { tagOf } from '../base/safely.js';
import { descriptorOf, isAsymmetric, isBuiltIn, isNativeError, isProxy } from '../show/inert.js';

export type Container = 'list' | 'bytes' | 'map' | 'set' | 'error' | 'object';

/** Nothing for what is compared whole: a primitive, a function, a date, a node of the DOM, or a library's own collection. */
export function containerOf(value: unknown): Container | undefined {
  if (typeof value !== 'object' || value === null || isAsymmetric(value)) return undefined;
  if (Array.isArray(value)) return 'list';
  if (isBuiltIn(value, 'Map')) return 'map';
  if (isBuiltIn(value, 'Set')) return 'set';
  const tag = tagOf(value);
  if (tag === 'ArrayBuffer' || tag === 'DataView') return 'bytes';
  if (ArrayBuffer.isView(value)) return 'list';
  if (isNativeError(value) || errorClassOf(value)) return 'error';
  const isClosed =
    Symbol.iterator in value ||
    (isProxy(value) ? 'nodeType' in value : 'get' in (descriptorOf(value, 'nodeType') ?? {}));
  return (tag === 'Object' || tag === 'Module') && !isClosed ? 'object' : undefined;
}

export const isNative = (fn: unknown): boolean =>
  typeof fn === 'function' && Function.prototype.toString.call(fn).endsWith('[native code] }');

/** The `Error` of the realm that made `value`, if it is an error. Jest's `instanceof Error` knows only its own. */
export function errorClassOf(value: object): ErrorConstructor | undefined {
  for (let each = Reflect.getPrototypeOf(value); each; each = Reflect.getPrototypeOf(each)) {
    const Class = Reflect.getOwnPropertyDescriptor(each, 'constructor')?.value as ErrorConstructor | undefined;
    if (Class?.name === 'Error' && isNative(Class)) return Class;
  }
  return undefined;
}

export const isEnumerable = (owner: object, key: PropertyKey): boolean =>
  Object.prototype.propertyIsEnumerable.call(owner, key);

/** The keys that an equality may compare, symbols included. Those of a list's items are not among them. */
export function keysOf(owner: object): (string | symbol)[] {
  const names = ArrayBuffer.isView(owner) ? [] : Object.keys(owner);
  // An array's indexes come first among its keys.
  const start = Array.isArray(owner) ? names.findLastIndex((name) => /^(?:0|[1-9]\d*)$/.test(name)) + 1 : 0;
  return [...names.slice(start), ...Object.getOwnPropertySymbols(owner).filter((key) => isEnumerable(owner, key))];
}
