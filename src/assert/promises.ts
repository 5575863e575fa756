/**
 * Whether `value` is a promise, of any realm, that a derived one can stand in for. A query builder or a subclass
 * is not: calling its `then` may start work, and the derived promise would lack its methods.
 */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  try {
    if (value.constructor === Promise) return true;
    const { constructor, [Symbol.toStringTag]: tag } = value as Promise<unknown>;
    // Vitest's `resolves` and `rejects` give a plain object with this tag.
    return tag === 'Promise' && (constructor.name === 'Promise' || constructor.name === 'Object');
  } catch {
    return false;
  }
}

/**
 * `promise.then`, keeping what was attached to `promise`, such as a `cancel` function. V8 follows such a chain
 * to the functions that await it, so a stack taken in either handler has their frames.
 */
export function follow(
  promise: Promise<unknown>,
  onValue: ((value: unknown) => unknown) | undefined,
  onError?: (error: unknown) => unknown,
): Promise<unknown> {
  const derived = promise.then(onValue, onError);
  for (const key in promise) if (!(key in derived)) Reflect.set(derived, key, Reflect.get(promise, key));
  return derived;
}
