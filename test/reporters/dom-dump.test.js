// Testing Library's DOM is cut to its start and what is near the query.
import { beforeAll, describe, expect, test } from 'vitest';
import { reportOf, RUNNERS, runTests } from '../support/runners.js';

const SOURCE = `/**
 * @jest-environment jsdom
 * @vitest-environment jsdom
 */
import { screen } from '@testing-library/dom';
const items = (from) => Array.from({ length: 25 }, (_, n) => '<p>Item ' + (from + n) + '</p>').join('');
beforeEach(() => {
  document.body.innerHTML = items(0) + '<button>Check out</button>' + items(25) + '<i data-testid="cart-total">3</i>' + items(50);
});
test('text', () => { screen.getByText('Checkout'); });
test('role', () => { screen.getByRole('button', { name: 'Pay' }); });
test('test id', () => { screen.getByTestId('cart-totals'); });
test('waits', () => screen.findByText(/checkout/, {}, { timeout: 20 }));
test('several', () => { screen.getByText(/Item/); });
test('small', () => { document.body.innerHTML = '<p>Tea</p>'; return screen.findByText('Jam', {}, { timeout: 20 }); });
`;
const linesOf = (report) => report.split('\n').filter((line) => line.trim() && !/\||^ {2}at /.test(line));

describe.each(RUNNERS)('under %s', (runner) => {
  let output;
  beforeAll(async () => ({ output } = await runTests(runner, { 'a.test.js': SOURCE })));

  test.each([
    ['text', 'Check out'],
    ['role', 'Name "Check out"'],
    ['test id', 'data-testid="cart-total"'],
    ['waits', 'Check out'],
    ['several', 'use the `*AllBy*` variant'],
  ])('%s keeps the start and what is near, in about 40 lines', (title, near) => {
    const report = reportOf(output, `› ${title}`);
    expect(report).toMatch(/<body>\n +<p>\n +Item 0\n/);
    expect(report).toContain(near);
    expect(report).toMatch(/… \d+ more lines; FAILSITE_TRACE=full shows all/);
    expect(linesOf(report).length).toBeLessThanOrEqual(46);
  });

  test('a small DOM prints whole, and once', () => {
    expect(reportOf(output, '› small').match(/<body>\s+<p>\s+Tea\s+<\/p>\s+<\/body>/g)).toHaveLength(1);
  });

  test.each([
    ['a full trace', { FAILSITE_TRACE: 'full' }, ''],
    ["the user's limit", { DEBUG_PRINT_LIMIT: '100000' }, ''],
    ["the user's limit, set in the test process,", {}, "process.env.DEBUG_PRINT_LIMIT = '100000';"],
  ])('%s leaves it whole', async (_, env, line) => {
    const whole = await runTests(runner, { 'a.test.js': SOURCE + line }, { env, args: ['-t', 'text'] });
    expect(reportOf(whole.output, '› text').match(/Item \d+/g)).toHaveLength(75);
  });
});
