// Reading an object without running any code of its own: no getter, proxy trap or iterator.

// A runner may load this where there is no Node, and then nothing here is called.
export const types = globalThis.process?.getBuiltinModule?.('node:util').types;

export const isPlainlyReadable = (value: unknown): value is object =>
  ((typeof value === 'object' && value !== null) || typeof value === 'function') && !types.isProxy(value);

/** A property of `owner` or of its prototypes. */
export function descriptorOf(owner: unknown, key: PropertyKey): PropertyDescriptor | undefined {
  for (let each = owner; isPlainlyReadable(each); each = Object.getPrototypeOf(each)) {
    // An error's `stack` looks like data, but reading it runs `Error.prepareStackTrace`.
    if (key === 'stack' && types.isNativeError(each)) return undefined;
    const found = Object.getOwnPropertyDescriptor(each, key);
    if (found) return found;
  }
  return undefined;
}

export const dataOf = (owner: unknown, key: PropertyKey): unknown => descriptorOf(owner, key)?.value;

export function classOf(value: object): string {
  const name = dataOf(dataOf(Object.getPrototypeOf(value), 'constructor'), 'name');
  return typeof name === 'string' && name ? name : 'Object';
}
