// In band, Jest keeps a copy of each error until the run ends. Where V8 makes `stack` an accessor, the copy has the
// accessor's functions, which keep alive the whole sandbox that they were made in: about 4 MB for each failing file.
import { types } from 'node:util';
import type { TestResult } from '@jest/reporters';

/** The objects looked at for one test. A large compared value is not searched to its end. */
const MOST_OBJECTS = 100;

// eslint-disable-next-line @typescript-eslint/unbound-method -- they only ever become an accessor again
const { get, set } = Object.getOwnPropertyDescriptor(new Error(), 'stack') ?? {};

const textOf = (value: unknown) => Function.prototype.toString.call(value);

/** Whether `value` is V8's own function `ours`, as another realm has it. A bound function differs in its name. */
const isTwin = (value: unknown, ours: unknown) =>
  typeof value === 'function' &&
  typeof ours === 'function' &&
  !types.isProxy(value) &&
  value.name === ours.name &&
  textOf(value) === textOf(ours);

const isCopy = (value: unknown): value is object =>
  typeof value === 'object' &&
  value !== null &&
  !types.isProxy(value) &&
  [Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value) as object);

/** Gives the copies this realm's accessor, which does just the same. */
export function releaseSandbox({ testResults }: TestResult): void {
  if (!get) return;
  for (const { failureDetails } of testResults) {
    const copies = new Set([failureDetails].filter(isCopy) as object[]);
    for (const copy of copies) {
      for (const key of Array.isArray(copy) && copy.length > MOST_OBJECTS ? [] : Object.getOwnPropertyNames(copy)) {
        const property: { value?: unknown; get?: unknown; set?: unknown } =
          Object.getOwnPropertyDescriptor(copy, key) ?? {};
        if (key === 'stack' && isTwin(property.get, get) && isTwin(property.set, set))
          Reflect.defineProperty(copy, key, { get, set });
        else if (copies.size < MOST_OBJECTS && isCopy(property.value)) copies.add(property.value);
      }
    }
  }
}
