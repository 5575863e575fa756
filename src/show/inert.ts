// Reading an object without running any code of its own: no getter, proxy trap or iterator.
import { isObject, tagOf } from '../base/safely.js';

const types = globalThis.process?.getBuiltinModule?.('node:util').types;

// What a compiler writes for an export, which only returns a variable: `get: function () { return row; }`.
const EXPORT_GETTER =
  /^(?:function ?\w*|get ?[\w$]*)?\s*\(\)\s*(?:=>)?\s*\{?\s*(?:try\s*\{\s*)?(?:return )?[\w$]+;?\s*(?:\}\s*catch\s*\{\s*\}\s*)?\}?$/;
const LONGEST_GETTER = 500;

/** A browser cannot tell a proxy. */
export const isProxy = (value: unknown): boolean => types?.isProxy(value) ?? false;

export const isPlainlyReadable = (value: unknown): value is object => isObject(value) && !isProxy(value);

/** Whether `value` is of that built-in class, in any realm. A browser has only the tag to go by. */
export const isBuiltIn = (value: unknown, kind: 'Date' | 'Map' | 'RegExp' | 'Set'): boolean =>
  types?.[`is${kind}`](value) ?? tagOf(value) === kind;

export const isNativeError = (value: unknown): value is Error =>
  types?.isNativeError(value) ?? tagOf(value) === 'Error';

export const isBoxed = (value: unknown): boolean =>
  types?.isBoxedPrimitive(value) ?? /^(?:String|Number|Boolean)$/.test(tagOf(value) ?? '');

/** `expect.any(String)` and the like, of Jest or Vitest. */
export const isAsymmetric = (value: unknown): value is object =>
  isObject(value) && typeof dataOf(value, 'asymmetricMatch') === 'function';

export const isModule = (value: unknown): boolean =>
  !!dataOf(value, '__esModule') || dataOf(value, Symbol.toStringTag) === 'Module';

/** A property of `owner` or of its prototypes. */
export function descriptorOf(owner: unknown, key: PropertyKey): PropertyDescriptor | undefined {
  for (let each = owner; isPlainlyReadable(each); each = Object.getPrototypeOf(each)) {
    // An error's `stack` looks like data, but reading it runs `Error.prepareStackTrace`.
    if (key === 'stack' && isNativeError(each)) return undefined;
    const found = Object.getOwnPropertyDescriptor(each, key);
    if (found) return found;
  }
  return undefined;
}

export const dataOf = (owner: unknown, key: PropertyKey): unknown => descriptorOf(owner, key)?.value;

/** `dataOf`, which also reads a getter whose source is `harmless`. By default those are the exports of a module. */
export function valueOf(owner: unknown, key: PropertyKey, harmless = EXPORT_GETTER): unknown {
  const found: { value?: unknown; get?: () => unknown } = descriptorOf(owner, key) ?? {};
  const source = found.get ? Function.prototype.toString.call(found.get) : '';
  return source && source.length < LONGEST_GETTER && harmless.test(source) ? found.get?.call(owner) : found.value;
}

export function classOf(value: object): string {
  const name = dataOf(dataOf(Object.getPrototypeOf(value), 'constructor'), 'name');
  return typeof name === 'string' && name ? name : 'Object';
}
