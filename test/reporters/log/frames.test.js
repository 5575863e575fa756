import { describe, expect, test } from 'vitest';
import { clean, cleanChunks, CLEANED, LIBRARY, lines, NODE, OWN, SHORT, TRACE } from './clean.js';

const at = (name, line = 1) => `    at ${name} (src/${name}.js:${line}:1)`;

describe('a trace', () => {
  test('keeps the frames of your own code, and counts the others', () => {
    const { bytes, hidden } = cleanChunks([lines('before', ...TRACE, 'after')]);
    expect(bytes.toString()).toBe(lines('before', ...CLEANED, 'after'));
    expect(hidden).toBe(2);
  });

  test('with no frame of yours keeps those it has', () => {
    expect(clean(lines('Error: x', NODE, `${NODE} {`, '}'))).toBe(lines('Error: x', NODE, `${NODE} {`, '}'));
  });

  test('whose own frames are all hidden keeps one of them and no other', () => {
    const log = lines(...TRACE, at('main'), NODE);
    expect(clean(log, '--hide', 'src')).toBe(lines(...CLEANED));
    expect(clean(log, '--hide', 'src', '--trace', 'site')).toBe(lines(TRACE[0], at('main')));
  });

  test.each([' {', ','])('hands the "%s" of a hidden last frame to the last line that stays', (suffix) => {
    const note = '    ... 3 lines matching cause stack trace ...';
    expect(clean(lines(OWN, NODE + suffix, 'x'))).toBe(lines(SHORT + suffix, 'x'));
    expect(clean(lines(OWN, note, NODE + suffix))).toBe(lines(SHORT, note + suffix));
    expect(clean(lines(OWN, note, NODE + suffix), '--trace', 'site')).toBe(lines(SHORT, note + suffix));
    expect(clean(lines(at('a'), note, OWN, NODE + suffix), '--trace', 'site')).toBe(lines(SHORT + suffix));
    expect(clean(lines('Error', OWN, NODE + suffix), '--trace', 'none')).toBe(lines('Error', `    ${suffix.trim()}`));
  });

  test('takes its site from the frames that Node prints only under its causes', () => {
    const note = '    ... 3 lines matching cause stack trace ...';
    const deeper = (...texts) => texts.map((text) => `  ${text}`);
    const root = ['[cause]: Error: c', at('c'), at('load'), at('run'), OWN, NODE, NODE];
    const middle = ['[cause]: Error: b', at('b'), at('load'), note, `${NODE} {`, ...deeper(...root), '}'];
    const log = lines('Error: a', at('a'), at('load'), note, `${NODE} {`, ...deeper(...middle), '}');
    const causes = deeper(middle[0], `${SHORT} {`, ...deeper(root[0], SHORT), '}');
    expect(clean(log, '--trace', 'site')).toBe(lines('Error: a', `${SHORT} {`, ...causes, '}'));
  });

  test('goes on past a frame that cannot be read', () => {
    const odd = '    at run (somewhere odd)';
    expect(clean(lines(OWN, odd, NODE))).toBe(lines(SHORT, odd));
  });

  test('folds recursion', () => {
    const cycle = [at('even'), at('odd')];
    expect(clean(lines(...cycle, ...cycle, ...cycle, ...cycle, OWN))).toBe(
      lines(...cycle, '    ... the 2 frames above repeat 3 more times', SHORT),
    );
  });

  test("keeps Vitest's frame that has the excerpt, and goes on below it", () => {
    const quoted = [' ❯ check lib/check.js:2:9', '      2|   throw error;', '       |         ^'];
    const log = lines(...quoted, ' ❯ new Suite node_modules/x/a b.js:1:1', ' ❯ test/a.test.js:4:3');
    expect(clean(log, '--hide', 'lib')).toBe(lines(...quoted, ' ❯ test/a.test.js:4:3'));
    expect(clean(log, '--max-frames', '1')).toBe(lines(...quoted, ' ... 1 more frame'));
  });

  test('leaves no colour on or off when its line goes', () => {
    expect(clean(lines(`\x1b[31m${OWN}`, `${NODE}\x1b[39m`, 'x'))).toBe(lines(`\x1b[31m${SHORT}`, '\x1b[39mx'));
    expect(clean(lines(`\x1b[90m${NODE}`, `${OWN}\x1b[39m`))).toBe(lines(`\x1b[90m${SHORT}\x1b[39m`));
    expect(clean(lines(OWN, `\x1b[90m${NODE}\x1b[39m`))).toBe(lines(SHORT));
  });
});

test.each([
  'Listening at http://localhost:3000',
  '  at 12:30:45',
  '  at features/a.feature:7 with the example at features/a.feature:21',
  'warning thrown at /app/node_modules/x/index.js:1:2',
  '\tat com.shop.Cart.total(Cart.java:12)',
  '             at /app/src/main.rs:4:5',
  ' ❯ test/cart.test.js (2 tests | 1 failed) 18ms',
  JSON.stringify({ text: 'starts\n  at 12:30:45' }),
])('%j is no frame', (line) => {
  expect(clean(lines(line), '--trace', 'none')).toBe(lines(line));
});

describe('flags', () => {
  const log = lines(at('a'), LIBRARY, at('b'), at('c'), at('d'), NODE);
  const library = '    at map (node_modules/lodash/lodash.js:9653:14)';

  test.each([
    ['--trace site', [at('d')]],
    ['--trace none', []],
    ['--trace full', [at('a'), LIBRARY, at('b'), at('c'), at('d'), NODE]],
    ['--hide src/a.js --hide **/b.*', [at('c'), at('d')]],
    ['--hide /[A-C]\\.js$/i', [at('d')]],
    ['--keep lodash', [at('a'), library, at('b'), at('c'), at('d')]],
    ['--hide src --keep b.js', [at('b')]],
    ['--max-frames=2', [at('a'), '    ... 2 more frames', at('d')]],
  ])('%s', (flags, expected) => {
    expect(clean(log, ...flags.split(' '))).toBe(lines(...expected));
  });

  test.each([
    ['/home/runner/shop/', '/home/runner/shop/src/cart.js', 'src/cart.js'],
    ['../srv', '/srv/src/cart.js', 'src/cart.js'],
    ['/my shop', 'file:///my%20shop/src/caf%C3%A9.js', 'src/café.js'],
    ['D:\\a\\shop', 'd:\\a\\shop\\src\\cart.js', 'src/cart.js'],
    ['D:/a/shop', 'file:///D:/a/shop/src/cart.js', 'src/cart.js'],
    ['\\\\nas\\shop', '\\\\nas\\shop\\src\\cart.js', 'src/cart.js'],
    ['/x/node_modules/shop', '/x/node_modules/shop/cart.js', 'cart.js'],
    ['/srv', '/srv2/srv/cart.js', '/srv2/srv/cart.js'],
    ['/srv', 'file:///srv/a%0Ab.js', 'a%0Ab.js'],
    ['/', '/srv/cart.js', '/srv/cart.js'],
  ])('--root %s shows %s as %s', (root, written, shown) => {
    expect(clean(lines(`    at f (${written}:1:2)`, NODE), '--root', root)).toBe(lines(`    at f (${shown}:1:2)`));
  });
});
