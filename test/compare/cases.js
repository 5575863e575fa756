// Failing comparisons, and what their reports must say.
import { expect } from 'vitest';
import { reportOf } from '../support/runners.js';

const PRELUDE = `
import assert from 'node:assert';
import * as chai from 'chai';
import { CleanAssertionError } from 'failsite';
import { defineMatchers } from 'failsite/matchers';
const mock = (...calls) => {
  const fn = (typeof vi === 'undefined' ? jest : vi).fn((value) => value);
  for (const args of calls) fn(...args);
  return fn;
};
class Point { x = 1 }
class Place { x = 1 }
class Money { constructor(cents, label) { Object.assign(this, { cents, label }); } }
expect.addEqualityTesters?.([(a, b) => (a instanceof Money && b instanceof Money ? a.cents === b.cents : undefined)]);
expect.extend({ toBeEven: (count) => ({ pass: count % 2 === 0, message: () => count + ' is odd' }) });
expect.extend(defineMatchers({ toHaveShape: (actual, expected) => ({ pass: false, actual, expected }) }));
const list = (length, item) => Array.from({ length }, (_, at) => item(at));
const lines = (odd) => list(40, (at) => ({ sku: 's' + at, price: { cents: at === odd ? 0 : 100 + at } }));
const text = (odd) => list(60, (at) => 'row ' + at + (at === odd ? ' teal' : ' grey')).join('\\n');
const loop = (count) => { const node = { inner: { count } }; node.self = node; return node; };
`;

/** Each test's body, and the lines that its report must have, with runs of spaces made one. */
export const SAID = {
  'a deep path': [
    `expect({ lines: lines(23) }).toEqual({ lines: lines() })`,
    'lines[23].price.cents received 0, expected 123',
  ],
  'a map': [
    `expect(new Map([['a', { n: 1 }], ['b', 2]])).toEqual(new Map([['a', { n: 2 }], ['c', 2]]))`,
    "get('a').n received 1, expected 2",
    "get('c') is missing; expected 2",
    "get('b') is extra; received 2",
  ],
  'a set': [
    `expect({ ids: new Set([1, 2]) }).toEqual({ ids: new Set([1, 3]) })`,
    'ids has no item 3',
    'ids has an extra item 2',
  ],
  'a typed array': [`expect(Uint8Array.of(1, 2, 3)).toEqual(Uint8Array.of(1, 9, 3))`, '[1] received 2, expected 9'],
  'an error': [`expect([new Error('a')]).toEqual([new Error('b')])`, "[0].message received 'a', expected 'b'"],
  'an item that is put in': [
    `expect([-1, ...list(30, Number)]).toEqual(list(30, Number))`,
    '[0] is extra; received -1',
  ],
  'a cycle': [`expect(loop(1)).toEqual(loop(2))`, 'inner.count received 1, expected 2'],
  'many differences': [
    `expect(list(40, (n) => ({ n }))).toEqual(list(40, (n) => ({ n: n + 100 })))`,
    '[9].n received 9, expected 109',
    '… and 30 more',
  ],
  'a no-break space': [
    `expect('5\\u00a0kg').toBe('5 kg')`,
    "received '5\\u00a0kg'",
    '^ U+00A0 no-break space, where a plain space is expected',
  ],
  'a byte-order mark': [`expect('\\ufeffid').toBe('id')`, '^ U+FEFF byte-order mark is not expected'],
  'a control character': [`expect('a\\x07b').toBe('ab')`, '^ U+0007 control character is not expected'],
  'a trailing tab': [
    `expect({ head: 'id\\t' }).toEqual({ head: 'id' })`,
    '^ a tab at the end of the line is not expected',
  ],
  'line endings': [`expect('a\\r\\nb').toBe('a\\nb')`, '^ only the line endings differ'],
  'a composed letter': [`expect('cafe\\u0301').toBe('caf\\u00e9')`, "received 'cafe\\u0301'", "expected 'caf\\u00e9'"],
  'a text that nearly has another': [
    `expect('pay 5\\u200b0 now').toContain('50')`,
    '^ U+200B zero-width space is not expected',
  ],
  'a property of an array': [
    `expect(Object.assign([1], { total: 2 })).toStrictEqual([1])`,
    'total is extra; received 2',
  ],
  'another function': [
    `expect({ press() {} }).toEqual({ press() {} })`,
    'press another function; both print as [Function press]',
  ],
  'another class': [`expect([new Point()]).toStrictEqual([new Place()])`, '[0] is of the class Point, expected Place'],
  'undefined against missing': [`expect({ a: undefined }).toStrictEqual({})`, 'a is extra; received undefined'],
  'minus zero': [`expect([-0]).toEqual([0])`, '[0] received -0, expected 0'],
  'an equal object under toBe': [`expect({ a: 1 }).toBe({ a: 1 })`, 'equal, but not the same object'],
  'an equal object under toContain': [
    `expect([1, { a: 1 }]).toContain({ a: 1 })`,
    '[1] equal, but not the same object',
  ],
  'another order': [
    `expect(list(30, Number).reverse()).toEqual(list(30, Number))`,
    'the same 30 items in another order',
    /^received \[29, 28, 27, /,
  ],
  'a long line': [`expect('ab'.repeat(4000) + 'teal').toBe('ab'.repeat(4000) + 'navy')`, 'offset 8000'],
  'many lines': [`expect(text(41).replaceAll('0 grey', '0')).toBe(text(-1))`, /^line 42 received 'row 41 teal'/],
  'what toThrow was given': [
    `expect(() => { throw new Error('5\\u00a0kg'); }).toThrow('5 kg')`,
    /U\+00A0 no-break space/,
  ],
  'a key that an object lacks': [
    `expect({ status: 500, error: 'no db', rows: list(20, Number) }).toMatchObject({ sum: list(20, Number) })`,
    /^sum is missing from \{ status: 500, error: 'no db', /,
  ],
  'a snapshot': [`expect('5\\u00a0kg').toMatchInlineSnapshot('"5 kg"')`, /U\+00A0 no-break space/],
  'the closest call': [
    `expect(mock(...list(25, (n) => ['pay', n === 11 ? { type: 'paid', cents: 499 } : { type: 'tick', n }]))).toHaveBeenCalledWith('pay', { type: 'paid', cents: 500 })`,
    /^The closest is call 12 of 25, which differs in argument 2/,
    'cents received 499, expected 500',
  ],
  'a call that is named': [
    `expect(mock([1], [{ a: 2 }])).toHaveBeenNthCalledWith(2, { a: 3 })`,
    'Call 2 of 2 differs in argument 1:',
  ],
  'a result': [`expect(mock([1], [{ a: 2 }])).toHaveLastReturnedWith({ a: 3 })`, 'Result 2 of 2 differs:'],
  'the closest item': [
    `expect(lines()).toContainEqual({ sku: 's23', price: { cents: 7 } })`,
    /^The closest is item \[23\] of 40/,
    '[23].price.cents received 123, expected 7',
  ],
  'a property': [`expect({ a: { b: [1, 2] } }).toHaveProperty('a.b', [1, 3])`, 'a.b[1] received 2, expected 3'],
  'nested matchers': [
    `expect({ id: 1, lines: lines() }).toMatchObject({ lines: expect.arrayContaining([expect.objectContaining({ sku: 's5', price: expect.objectContaining({ cents: expect.any(String) }) })]) })`,
    'lines[5].price.cents received 105, expected any(String)',
  ],
  'a custom matcher': [
    `expect({ n: 3 }).toEqual({ n: expect.toBeEven() })`,
    'n received 3, expected toBeEven(); 3 is odd',
  ],
  'a promise': [
    `await expect(Promise.resolve({ a: [1] })).resolves.toEqual({ a: [2] })`,
    'a[0] received 1, expected 2',
  ],
  'a rejection': [
    `await expect(Promise.reject(Object.assign(new Error('no'), { at: [1] }))).rejects.toMatchObject({ at: [2] })`,
    'at[0] received 1, expected 2',
  ],
  'an equal object in a promise': [
    `return expect(Promise.resolve([1, { a: 1 }])).resolves.toContain({ a: 1 })`,
    '[1] equal, but not the same object',
  ],
  'node:assert': [
    `assert.deepStrictEqual({ a: [1, { b: 2 }] }, { a: [1, { b: 3 }] })`,
    'a[1].b received 2, expected 3',
  ],
  "chai's deep equality": [`chai.expect({ a: [1, 2] }).to.deep.equal({ a: [1, 3] })`, 'a[1] received 2, expected 3'],
  "chai's include": [
    `chai.expect([{ a: 1, b: 2 }, 7]).to.deep.include({ a: 1, b: 3 })`,
    '[0].b received 2, expected 3',
  ],
  'an error of ours': [
    `throw new CleanAssertionError('bad', { actual: { a: [1] }, expected: { a: [2] } })`,
    'a[0] received 1, expected 2',
  ],
  'a matcher of ours': [`expect({ a: { b: 1 } }).toHaveShape({ a: { b: 2 } })`, 'a.b received 1, expected 2'],
};

export const fileOf = (tests) => ({
  'a.test.js':
    PRELUDE +
    Object.entries(tests)
      .map(([title, body]) => `test("${title}", async () => {\n${body};\n});`)
      .join('\n'),
});
// Jest loads chai, which is an ES module, only once it is compiled.
export const CONFIG = { jest: 'transformIgnorePatterns: [`node_modules/(?!chai/)`]', vitest: '' };
export const linesOf = (output, title) =>
  reportOf(output, `› ${title}`)
    .split('\n')
    .filter((line) => !/^[ >]*\d* \|/.test(line))
    .map((line) => line.trim().replace(/ +/g, ' '));

export const SAID_BODIES = Object.fromEntries(Object.entries(SAID).map(([title, [body]]) => [title, body]));

export function expectSaid(output, title) {
  const lines = SAID[title].slice(1).map((line) => (line instanceof RegExp ? expect.stringMatching(line) : line));
  expect(linesOf(output, title)).toEqual(expect.arrayContaining(lines));
}
