// Random pairs of values that are much alike. A value is first a plain description, so that it can be built twice.
import fc from 'fast-check';

function Point() {}
function Place() {}
const [press, release] = [() => 1, () => 2];
const PROTOTYPES = [Object.prototype, Object.prototype, Point.prototype, Place.prototype];
const LONG = 'the quick brown fox\njumps over\nthe lazy dog\n'.repeat(2);
const LEAVES = [
  undefined,
  null,
  0,
  -0,
  1,
  2,
  NaN,
  1n,
  true,
  '',
  'a',
  'a b',
  'a\u00a0b',
  LONG,
  `${LONG}end`,
  press,
  release,
];

/** For each asymmetric matcher that was built, a value that it accepts. */
export const witnesses = new WeakMap();

const key = fc.constantFrom('a', 'b', 'c', 'd e');
const entries = (value) => fc.uniqueArray(fc.tuple(key, value), { maxLength: 4, selector: ([name]) => name });
const of = (type, parts) => parts.map((each) => ({ type, parts: each }));

const { description } = fc.letrec((tie) => ({
  description: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: of('leaf', fc.constantFrom(...LEAVES)) },
    of('date', fc.nat(2)),
    of('error', key),
    of('bytes', fc.array(fc.nat(3), { maxLength: 4 })),
    { weight: 3, arbitrary: of('list', fc.array(tie('description'), { maxLength: 5 })) },
    of('set', fc.uniqueArray(fc.nat(5), { maxLength: 4 })),
    of('map', entries(tie('description'))),
    {
      weight: 4,
      arbitrary: fc.record({ type: fc.constant('object'), parts: entries(tie('description')), kind: fc.nat(3) }),
    },
  ),
}));

/** `original` with a few of its parts replaced, dropped, added or reversed. */
function altered(original, pick) {
  const roll = pick(fc.nat(11));
  if (roll === 0) return pick(description);
  const { type, parts } = original;
  if (!['list', 'map', 'object'].includes(type)) return original;
  const inner = parts.map((part) => (type === 'list' ? altered(part, pick) : [part[0], altered(part[1], pick)]));
  const at = pick(fc.nat(inner.length));
  if (roll === 1) inner.splice(at, 1);
  if (roll === 2) inner.splice(at, 0, type === 'list' ? pick(description) : ['new', pick(description)]);
  if (roll === 3) inner.reverse();
  return { ...original, parts: inner, kind: roll === 4 ? pick(fc.nat(3)) : original.kind };
}

/** With `expect`, some parts become asymmetric matchers. */
function build({ type, parts, kind }, expect, pick) {
  const inner = (part) => build(part, expect, pick);
  const built = () => parts.map(([name, part]) => [name, inner(part)]);
  const loosely = (value, name, sample = value) => {
    if (!expect || pick(fc.nat(3)) > 0) return value;
    const matcher = expect[name](sample);
    witnesses.set(matcher, value);
    return matcher;
  };
  if (type === 'leaf') return typeof parts === 'number' ? loosely(parts, 'any', Number) : parts;
  if (type === 'date') return new Date(parts);
  if (type === 'error') return new Error(parts);
  if (type === 'bytes') return Uint8Array.from(parts);
  if (type === 'set') return new Set(parts);
  if (type === 'map') return new Map(built());
  if (type === 'list') return loosely(parts.map(inner), 'arrayContaining');
  return loosely(Object.assign(Object.create(PROTOTYPES[kind]), Object.fromEntries(built())), 'objectContaining');
}

export const pairs = (expect) =>
  fc.tuple(description, fc.gen()).map(([original, gen]) => {
    const pick = (arbitrary) => gen(() => arbitrary);
    return [{ value: build(altered(original, pick)) }, { value: build(original, expect, pick) }];
  });
