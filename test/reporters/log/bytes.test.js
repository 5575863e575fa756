import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clean, cleanChunks, CLEANED, createFilter, LIBRARY, lines, NODE, OWN, SHORT, TRACE } from './clean.js';

const SEEDED = { seed: 6, numRuns: 300 };
const utf16 = (text) => Buffer.from(text, 'utf16le');
const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'UTF-16 from PowerShell': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16 with no BOM': utf16,
  'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
};
const bytewise = (bytes) => Array.from(bytes, (byte) => [byte]);

describe.each(Object.entries(ENCODINGS))('%s', (_, encode) => {
  test('gives the same trace, in that encoding', () => {
    const log = encode(lines(NODE, '    at é (/café/crème.js:1:2)', `${NODE} {`, 'déjà vu'));
    const expected = encode(lines('    at é (crème.js:1:2) {', 'déjà vu'));
    expect(cleanChunks([log], '--root', '/café').bytes).toEqual(expected);
    expect(cleanChunks(bytewise(log), '--root', '/café').bytes).toEqual(expected);
  });

  test('gives the same summary', () => {
    const { summary } = cleanChunks([encode(lines('Error: déjà vu', OWN))], '--summary');
    expect(summary).toEqual(['1 error, 1 distinct', '  1  src/cart.js:7:16  Error: déjà vu']);
  });
});

test.each(['❯', 'Γ¥»', 'ÔØ»'])("Vitest's arrow is known as %s", (arrow) => {
  const [own, library] = [` ${arrow} a.test.js:1:2`, ` ${arrow} map node_modules/x/a.js:1:2`];
  expect(cleanChunks([utf16(lines(library, own))]).bytes).toEqual(utf16(lines(own)));
});

test('a last line with no ending gets none', () => {
  expect(clean(`${NODE}\n${OWN}`)).toBe(SHORT);
  expect(clean(`${lines(...TRACE)}done`)).toBe(`${lines(...CLEANED)}done`);
});

test('any bytes that are no trace pass unchanged', () => {
  const start = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]);
  const property = fc.property(start, fc.array(fc.uint8Array()), (mark, rest) => {
    const chunks = [mark, ...rest].map((chunk) => Buffer.from(chunk));
    expect(cleanChunks(chunks, '--summary').bytes).toEqual(Buffer.concat(chunks));
  });
  fc.assert(property, SEEDED);
});

describe('for any mix of lines', () => {
  const text = fc.nat().map((n) => `message ${n}`);
  const body = fc.oneof(text, fc.constantFrom(OWN, NODE, LIBRARY, `${NODE} {`, ' ❯ a.js:1:2', '   1| code', ''));
  const line = fc.tuple(fc.constantFrom('', 'a | ', 'b | '), body, fc.constantFrom('\n', '\r\n'));
  const log = fc.array(line, { maxLength: 60, size: 'max' }).map((all) => Buffer.from(all.flat().join('')));
  const cuts = fc.array(fc.nat(2000)).map((places) => [0, ...places.sort((a, b) => a - b)]);
  const cut = (bytes, places) => places.map((place, at) => bytes.subarray(place, places[at + 1]));
  const messages = (bytes) => bytes.toString().match(/^.*message.*\r?\n/gm);

  test('the result does not depend on where the chunks are cut', () => {
    const property = fc.property(log, cuts, (bytes, places) => {
      expect(cleanChunks(cut(bytes, places), '--summary')).toEqual(cleanChunks([bytes], '--summary'));
    });
    fc.assert(property, SEEDED);
  });

  test('every message stays, in order, wherever the input pauses', () => {
    const property = fc.property(log, cuts, fc.constantFrom('user', 'site', 'none'), (bytes, places, trace) => {
      const { filter } = createFilter('--trace', trace);
      const parts = cut(bytes, places).flatMap((chunk) => [filter.write(chunk), filter.flush()]);
      expect(messages(Buffer.concat([...parts, filter.end()]))).toEqual(messages(bytes));
    });
    fc.assert(property, SEEDED);
  });

  test('--trace full changes nothing', () => {
    fc.assert(
      fc.property(log, (bytes) => cleanChunks([bytes], '--trace', 'full').bytes.equals(bytes)),
      SEEDED,
    );
  });
});
