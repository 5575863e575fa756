// As Vitest's only reporter, failsite reads a failure while its file still runs. The report must not show that.
import { expect, test } from 'vitest';
import { runTests } from '../support/runners.js';

const SOURCE = `import fs from 'node:fs';
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
test('differs', () => expect({ a: 1 }).toEqual({ a: 2 }));
test('is retried', { retry: 2 }, () => { throw new Error('again'); });
test('has a note', async ({ annotate }) => {
  await annotate('see the ticket');
  throw new Error('noted');
});
describe('suite', () => {
  afterAll(() => { throw new Error('after all'); });
  test.each([1, 2])('crashes %i', () => null.length);
});
test('leaves an error behind', () => {
  setTimeout(() => { throw new Error('stray'); }, 300);
  expect(1).toBe(2);
});
test('lasts', async () => {
  await sleep(500);
  while (process.env.WAITS && !fs.existsSync('read.txt')) await sleep(10);
}, 60000);
`;
// Vitest calls this too, from its own files.
const MARK = `onStackTrace() {
  if (new Error().stack.includes('vitest-failures')) process.getBuiltinModule('fs').writeFileSync('read.txt', '');
},`;
const reports = ({ stderr }) => stderr.replaceAll(/project-\w+/g, '');

test('the reports are those that are made once the file has ended', async () => {
  const run = (reporters, env) =>
    runTests('vitest', { 'a.test.js': SOURCE }, { stock: true, config: `reporters: ${reporters}, ${MARK}`, env });
  const [early, late] = await Promise.all([
    run(`['failsite/vitest']`, { WAITS: '1' }),
    run(`['failsite/vitest', { onTestRunEnd() {} }]`),
  ]);
  expect(early.stdout).toContain('6 failed | 1 passed');
  expect(reports(early)).toMatch(/again[^]*see the ticket[^]*after all[^]*stray/);
  expect(reports(early)).toBe(reports(late));
});

test('what was read is dropped when an inline snapshot moves the lines', async () => {
  const waits = `while (!require('node:fs').existsSync('read.txt')) await new Promise((resolve) => setTimeout(resolve, 10));`;
  const files = {
    'a.test.js': `test('is written', () => expect({ a: 1, b: 2, c: 3 }).toMatchInlineSnapshot());
test('fails', () => {
  expect(3).toBe(4);
});
test('lasts', async () => { ${waits} await new Promise((resolve) => setTimeout(resolve, 1000)); }, 60000);`,
    'b.test.js': `test('fails meanwhile', async () => { ${waits} expect(1).toBe(2); }, 60000);`,
  };
  const config = `reporters: ['failsite/vitest'], ${MARK}`;
  const { stderr } = await runTests('vitest', files, { stock: true, config, args: ['-u', '--maxWorkers=2'] });
  expect(stderr).toContain('The stack does not fit the source');
  expect(stderr).not.toMatch(/> +\d+ \| +"[abc]"/);
});

test('reports that waited for the end of the run print whole and in order', async () => {
  const count = 150;
  const source = (file) => `for (let n = 0; n < ${count}; n++) test('${file} ' + n, () => {
    throw new (class extends Error { name = 'Fault' + n; })('thé 茶 ${file}');
  });`;
  const files = { 'a.test.js': source('a'), 'b.test.js': source('b') };
  const { stderr } = await runTests('vitest', files, { args: ['--maxWorkers=1'], env: { FAILSITE_TRACE: 'full' } });
  for (const file of ['a', 'b']) {
    const numbers = [...stderr.matchAll(new RegExp(`^ +Fault(\\d+): thé 茶 ${file}$`, 'gm'))].map(([, n]) => Number(n));
    expect(numbers).toEqual([...Array(count).keys()]);
  }
});
