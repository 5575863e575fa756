import { checkOptions } from '../check-options.js';
import { formatValue } from '../failure/format-value.js';
import type { HelperOptions } from './blame.js';
import { disguise, HELPER_RULES, isClass, wrap, type Method } from './helper.js';
import { follow, isPlainPromise } from './promises.js';

/** A view of a module or page object in which every function is a `helper`. The object itself is not changed. */
export function helpers<Subject extends object>(subject: Subject, options?: HelperOptions): Subject {
  if (typeof subject !== 'object' || subject === null) {
    throw new TypeError(`failsite: helpers() takes an object or a module, but got ${formatValue(subject)}.`);
  }
  checkOptions(options, HELPER_RULES);
  const wrapped = new Map<PropertyKey, { method: Method; helper: Method }>();
  // A method that returns `this` hands back the view, so that the next call of a chain is a helper too.
  const outward = (value: unknown) => (value === subject ? view : value);

  function helperFor(key: PropertyKey, method: Method): Method {
    function onSubject(this: unknown, ...args: unknown[]): unknown {
      // Private fields are on the object itself, not on the view.
      const result = Reflect.apply(method, this === view || this === undefined ? subject : this, args);
      return isPlainPromise(result) ? follow(result, outward) : outward(result);
    }
    return wrap(disguise(onSubject, method, typeof key === 'string' ? key : method.name), { ...options });
  }

  function get(key: PropertyKey): unknown {
    const value: unknown = Reflect.get(subject, key);
    const isBuiltIn = key === 'constructor' || value === Reflect.get(Object.prototype, key);
    if (typeof value !== 'function' || isBuiltIn || isClass(value as Method)) return value;
    const method = value as Method;
    if (wrapped.get(key)?.method !== method) wrapped.set(key, { method, helper: helperFor(key, method) });
    return wrapped.get(key)?.helper;
  }

  // A proxy must report a frozen target's own values, so its target is a stand-in.
  const view = new Proxy(Object.create(Reflect.getPrototypeOf(subject)) as Subject, {
    get: (_, key) => get(key),
    set: (_, key, value) => Reflect.set(subject, key, value),
    has: (_, key) => Reflect.has(subject, key),
    ownKeys: () => Reflect.ownKeys(subject),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(subject, key, descriptor),
    deleteProperty: (_, key) => Reflect.deleteProperty(subject, key),
    getOwnPropertyDescriptor(_, key) {
      const found = Reflect.getOwnPropertyDescriptor(subject, key);
      return found && { ...found, configurable: true };
    },
  });
  return view;
}
