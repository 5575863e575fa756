// Small values to ask an equality about. None is of a class of the user's, since a custom tester would take it for real.
import { tagOf } from '../base/safely.js';
import { classOf } from '../show/inert.js';
import type { Found } from './difference.js';
import { errorClassOf, isNative, type Container } from './kinds.js';
import type { Pair } from './pair.js';

/** Makes a new container with nothing in it. */
export type Empty = () => object;

export function emptyLike(container: Container, value: object): Empty {
  if (container === 'error') return () => new (errorClassOf(value) ?? Error)();
  if (container === 'map' || container === 'set') return () => (container === 'map' ? new Map() : new Set());
  if (container === 'object') return () => ({});
  if (Array.isArray(value)) return () => [];
  const Class = Reflect.get(globalThis, tagOf(value) ?? '') as new (content: unknown) => object;
  return () => new Class(Class === DataView ? new ArrayBuffer(0) : 0);
}

/** The prototype of `value` if that is built in, and else a new one of the same name on the same built-in base. */
function prototypeLike(value: object): object | null {
  const isBuiltIn = (prototype: object) => isNative(Reflect.getOwnPropertyDescriptor(prototype, 'constructor')?.value);
  const own = Reflect.getPrototypeOf(value);
  let base = own;
  while (base && !isBuiltIn(base)) base = Reflect.getPrototypeOf(base);
  if (base === own) return own;
  const constructor = Object.defineProperty(function () {}, 'name', { value: classOf(value) });
  return Object.create(base, { constructor: { value: constructor } }) as object;
}

export function compareClasses(pair: Pair<object, object>, empty: Empty): Found[] {
  const { received, expected, judge } = pair;
  if (Reflect.getPrototypeOf(received) === Reflect.getPrototypeOf(expected)) return [];
  const [one, other] = [received, expected].map((value): unknown =>
    Object.setPrototypeOf(empty(), prototypeLike(value)),
  );
  return judge.equal(one, other) ? [] : [pair.found('class')];
}
