// The suites that bench/runners.js times. `scale` multiplies the work. A tighter limit needs more `pairs` to be told from noise.

const range = (count) => Array.from({ length: count }, (_, n) => n);
const filesOf = (count, content) => Object.fromEntries(range(count).map((n) => [`f${n}.test.js`, content(n)]));

const passing = (n) =>
  n % 2
    ? `test('t${n}', async () => {\n  expect(await Promise.resolve(${n})).toBe(${n});\n});\n`
    : `test('t${n}', () => {\n  expect(${n}).toBe(${n});\n});\n`;
const failing = (n) => `test('t${n}', () => {\n  expect(${n}).toBe(-1);\n});\n`;

export const SUITES = {
  passing: {
    title: '40 files of 50 passing tests',
    limit: 1.03,
    pairs: 41,
    status: 0,
    files: (scale) => filesOf(40 * scale, () => range(50).map(passing).join('')),
  },
  awaits: {
    title: 'a million awaits',
    limit: 1.15,
    pairs: 21,
    status: 0,
    files: (scale) =>
      filesOf(1, () => `test('awaits', async () => {\n  for (let n = 0; n < ${scale}e6; n++) await n;\n}, 600000);\n`),
  },
  failures: {
    title: '2,000 distinct failures',
    limit: 1,
    pairs: 7,
    status: 1,
    files: (scale) =>
      filesOf(40 * scale, (file) =>
        range(50)
          .map((n) => failing(file * 50 + n))
          .join(''),
      ),
  },
};
