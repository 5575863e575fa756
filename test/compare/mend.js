// Makes a copy of the received value that is changed at the named places alone.
import { witnesses } from './pairs.js';

const isObject = (value) => typeof value === 'object' && value !== null;
const copyOf = (object) => Object.create(Object.getPrototypeOf(object), Object.getOwnPropertyDescriptors(object));

/** A value that equals `expected`, with no asymmetric matcher in it. */
export function concrete(expected) {
  if (witnesses.has(expected)) return concrete(witnesses.get(expected));
  if (Array.isArray(expected)) return expected.map(concrete);
  if (expected instanceof Map) return new Map([...expected].map(([key, value]) => [key, concrete(value)]));
  if (!isObject(expected) || Object.prototype.toString.call(expected) !== '[object Object]') return expected;
  const entries = Object.entries(expected).map(([key, value]) => [key, concrete(value)]);
  return Object.assign(copyOf(expected), Object.fromEntries(entries));
}

function mendItems(items, here, below, depth) {
  const at = (index, kind) => below.filter(({ path }) => path[depth].index === index).filter(kind);
  const isAt = (wanted) => (each) => each.kind === wanted && each.path.length === depth + 1;
  const extras = here.filter(({ kind }) => kind === 'extra-item').map(({ received }) => received);
  const mended = items.flatMap((item, index) => {
    if (at(index, isAt('extra')).length > 0 || extras.includes(item)) return [];
    const within = at(index, (each) => !isAt('missing')(each));
    return [mend(item, within, depth + 1)];
  });
  for (const { path, expected } of below.filter(isAt('missing'))) {
    mended.length = Math.max(mended.length, path[depth].index);
    mended.splice(path[depth].index, 0, concrete(expected));
  }
  return mended.concat(
    here
      .filter(({ kind }) => kind === 'missing-item')
      .map(({ expected }) => [concrete(expected)])
      .flat(),
  );
}

function withContents(value, here, below, depth) {
  const ofItems = below.filter(({ path }) => 'index' in path[depth]);
  if (value instanceof Set) return new Set(mendItems([...value], here, ofItems, depth));
  if (Array.isArray(value)) return mendItems(value, here, ofItems, depth);
  if (value instanceof Uint8Array) return Uint8Array.from(mendItems([...value], here, ofItems, depth));
  if (value instanceof Map || value instanceof Date) return new value.constructor(value);
  if (typeof value === 'function') return () => value();
  return value instanceof Error ? new Error(value.message) : copyOf(value);
}

export function mend(value, differences, depth = 0) {
  if (differences.length === 0) return value;
  const here = differences.filter(({ path }) => path.length === depth);
  const below = differences.filter(({ path }) => path.length > depth);
  const whole = here.find(({ kind }) => !['class', 'missing-item', 'extra-item'].includes(kind));
  if (whole) return concrete(whole.expected);
  const mended = withContents(value, here, below, depth);
  for (const step of ['key', 'entry']) {
    for (const name of new Set(below.flatMap(({ path }) => path[depth][step] ?? []))) {
      const within = below.filter(({ path }) => path[depth][step] === name);
      const isExtra = within[0].kind === 'extra' && within[0].path.length === depth + 1;
      if (step === 'entry') mended[isExtra ? 'delete' : 'set'](name, mend(value.get(name), within, depth + 1));
      else if (isExtra) Reflect.deleteProperty(mended, name);
      else mended[name] = mend(value[name], within, depth + 1);
    }
  }
  const ofClass = here.find(({ kind }) => kind === 'class');
  return ofClass ? Object.setPrototypeOf(mended, Object.getPrototypeOf(ofClass.expected)) : mended;
}
