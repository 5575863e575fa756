// Source text for thrown values of every shape, and for the ways in which a test may throw one.
import fc from 'fast-check';

const LINES = [
  'the till is shut',
  'größe 緑茶 🍵',
  'Error: not the real one',
  'TypeError: nor this',
  '    at job (/srv/remote/run.js:4:2)',
  'started at 12:30:45',
  '- Expected',
  '+ 7 spoons',
  '[cause]: a label',
  'Caused by: another label',
  '"quoted" and \\escaped',
  '\x1b[31mred\x1b[39m',
  '',
];

const word = fc.stringMatching(/^[a-z]{4,9}$/);
const line = fc.oneof(
  fc.constantFrom(...LINES),
  fc.array(word, { minLength: 1, maxLength: 4 }).map((words) => words.join(' ')),
);
const short = fc.tuple(word, fc.array(line, { maxLength: 3 })).map((parts) => JSON.stringify(parts.flat().join('\n')));
const text = fc.oneof(
  { weight: 8, arbitrary: short },
  word.map((last) => `numbered(260) + '\\nFATAL ${last}'`),
  word.map((last) => `'wide '.repeat(3000) + '${last}'`),
);

const data = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    word.map((each) => `'${each}'`),
    fc.nat(999).map(String),
    fc.array(tie('value'), { maxLength: 3 }).map((items) => `[${items}]`),
    fc.tuple(word, tie('value')).map(([key, value]) => `({ ${key}: ${value} })`),
  ),
})).value;

const KEYS = ['code', 'status', 'details', 'errors', 'response', 'line', 'stdout'];
const CHANGES = [
  (error) => error,
  (error, [other]) => `edit(${error}, (e) => { e.message += ' ${other}'; })`,
  (error, [other]) => `edit(${error}, (e) => { e.stack; e.message = '${other}: ' + e.message; })`,
  (error, [other]) => `edit(${error}, (e) => { e.stack; e.message = '${other}'; })`,
  (error, [other]) => `edit(${error}, (e) => { e.name = 'Named${other}'; })`,
  (error, [other]) => `edit(${error}, (e) => { e.stack = elsewhere('${other}').stack; })`,
  (error, [other]) => `edit(${error}, (e) => { e.stack += '\\nFrom the ${other}:\\n' + elsewhere('${other}').stack; })`,
  (error) => `edit(${error}, (e) => { e.stack = undefined; })`,
  (error) => `Object.freeze(${error})`,
  (error, [, key, value]) => `Object.assign(${error}, { ${key}: ${value} })`,
  (error, [other, , value]) => `Object.assign(${error}, { actual: ${value}, expected: '${other}' })`,
];

const { thrown } = fc.letrec((tie) => {
  const kind = fc.constantFrom('Error', 'TypeError', 'ShopError', 'Refusal');
  const made = fc.oneof(
    { maxDepth: 2, depthIdentifier: 'errors' },
    fc.tuple(kind, text).map(([name, message]) => `new ${name}(${message})`),
    fc
      .tuple(kind, short, tie('thrown'))
      .map(([name, message, cause]) => `new ${name}(${message}, { cause: ${cause} })`),
    fc
      .tuple(fc.array(tie('thrown'), { minLength: 1, maxLength: 3 }), short)
      .map(([members, message]) => `new AggregateError([${members}], ${message})`),
  );
  const error = fc
    .tuple(made, fc.constantFrom(...CHANGES), fc.tuple(word, fc.constantFrom(...KEYS), data))
    .map(([source, change, values]) => change(source, values));
  const other = fc.oneof(
    short,
    fc.constantFrom('404', 'false', "Symbol('gone')", "new DOMException('aborted', 'AbortError')"),
    fc.tuple(word, data).map(([key, value]) => `({ ${key}: ${value} })`),
    fc.tuple(short, data).map(([message, value]) => `({ message: ${message}, details: ${value} })`),
  );
  return { thrown: fc.oneof({ weight: 4, arbitrary: error }, other) };
});

const WAYS = [
  (value) => `() => { throw ${value}; }`,
  (value) => `async () => { await null; throw ${value}; }`,
  (value) => `() => { through(3, () => ${value}); }`,
  (value) => `async () => { await later(() => ${value}); }`,
  (value) => `() => later(() => ${value})`,
];

/** What the generated code calls, as a CommonJS module. */
export const SUPPORT = `class ShopError extends Error { name = 'ShopError'; }
class Refusal extends Error { constructor(...args) { super(...args); this.name = 'Refusal'; } }
const numbered = (count) => Array.from({ length: count }, (_, n) => 'module ' + n).join('\\n');
function edit(error, change) { change(error); return error; }
function elsewhere(message) { return new RangeError(message); }
function through(depth, make) { if (depth > 0) return through(depth - 1, make); throw make(); }
const later = (make) => new Promise((_, reject) => setTimeout(() => reject(make()), 1));
module.exports = { ShopError, Refusal, numbered, edit, elsewhere, through, later };
`;
export const SUPPORT_NAMES = 'ShopError, Refusal, numbered, edit, elsewhere, through, later';

/** `count` failing functions, each with a title that is part of no other. */
export function failingBodies(seed, count) {
  const bodies = fc.tuple(fc.constantFrom(...WAYS), thrown).map(([way, value]) => way(value));
  return fc.sample(bodies, { seed, numRuns: count }).map((body, n) => ({ title: `case ${n}.`, body }));
}
