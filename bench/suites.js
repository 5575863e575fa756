// The suites that bench/runners.js times. `scale` multiplies the work. A tighter limit needs more `pairs` to be told from noise.
// A suite that `readsClock` cannot be run in turns, since the clock goes on while it is stopped.

const range = (count) => Array.from({ length: count }, (_, n) => n);
const filesOf = (count, content) => Object.fromEntries(range(count).map((n) => [`f${n}.test.js`, content(n)]));

const passing = (n) =>
  n % 2
    ? `test('t${n}', async () => {\n  expect(await Promise.resolve(${n})).toBe(${n});\n});\n`
    : `test('t${n}', () => {\n  expect(${n}).toBe(${n});\n});\n`;
const failing = (n) =>
  `test('t${n}', () => {\n  expect({ id: ${n}, name: 'tea', tags: ['a', 'b'] }).toEqual({ id: -1, name: 'tea', tags: ['a', 'b'] });\n});\n`;

const JSDOM = '/**\n * @jest-environment jsdom\n * @vitest-environment jsdom\n */\n';
const retrying = (n) => `test('t${n}', async () => {
  const page = { isReady: false };
  setTimeout(() => (page.isReady = true), 20);
  await waitFor(() => expect(page.isReady).toBe(true), { interval: 5 });
});\n`;
const withValues = (n) => `test('t${n}', () => {\n  const row = { n: ${n} };\n  expect(row.n < 0).toBe(true);\n});\n`;
const throwing = (n) =>
  n % 2 ? `test('t${n}', () => {\n  expect(() => JSON.parse('{')).toThrow();\n});\n` : passing(n);

export const SUITES = {
  passing: {
    title: '40 files of 50 passing tests',
    limit: 1.03,
    pairs: 9,
    status: 0,
    files: (scale) => filesOf(40 * scale, () => range(50).map(passing).join('')),
  },
  awaits: {
    title: 'a million awaits',
    limit: 1.05,
    pairs: 21,
    status: 0,
    files: (scale) =>
      filesOf(1, () => `test('awaits', async () => {\n  for (let n = 0; n < ${scale}e6; n++) await n;\n}, 600000);\n`),
  },
  failures: {
    title: '10 files of 200 failing toEquals',
    env: { FAILSITE_VALUES: '0' },
    limit: 1,
    pairs: 9,
    status: 1,
    files: (scale) =>
      filesOf(10 * scale, (file) =>
        range(200)
          .map((n) => failing(file * 200 + n))
          .join(''),
      ),
  },
  retries: {
    title: '6 jsdom files with waitFor',
    readsClock: true,
    limit: 1.03,
    pairs: 31,
    status: 0,
    files: (scale) =>
      filesOf(
        6 * scale,
        () => `${JSDOM}const { waitFor } = require('@testing-library/dom');\n${range(10).map(retrying).join('')}`,
      ),
  },
  values: {
    title: 'one failure, with values',
    limit: 1.25,
    pairs: 15,
    status: 1,
    files: (scale) => filesOf(scale, () => withValues(0)),
  },
  budget: {
    title: 'one file of 200 failures',
    // The budget for values is 0.2 s, whatever the run takes.
    extraSeconds: 0.2,
    readsClock: true,
    pairs: 31,
    status: 1,
    files: (scale) =>
      filesOf(1, () =>
        range(200 * scale)
          .map(withValues)
          .join(''),
      ),
  },
  all: {
    title: "values: 'all', half throw",
    limit: Infinity,
    env: { FAILSITE_VALUES: 'all' },
    pairs: 3,
    status: 0,
    files: (scale) => filesOf(10 * scale, () => range(50).map(throwing).join('')),
  },
};
