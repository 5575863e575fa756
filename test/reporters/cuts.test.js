// What a cut keeps, and when a carriage return shows. test/differential tries many more pairs of values.
import { beforeAll, describe, expect, test } from 'vitest';
import { reportOf, RUNNERS, runTests } from '../support/runners.js';

const SOURCE = String.raw`const drawing = (odd) => Array.from({ length: 900 }, (_, n) => '<i x=' + n + ' ' + (odd[n] ?? 'grey') + '/>').join('');
const [teal, navy] = [drawing({ 400: 'teal', 500: 'pink' }), drawing({ 400: 'navy', 500: 'gold' })];
test('a long line', () => expect(teal).toBe(navy));
test('properties', () => { throw Object.assign(new Error('no match'), { got: teal, wanted: navy }); });
test.each([teal, navy])('first lines %#', (text) => { throw new Error(text + '\nis wrong'); });
test('one side', () => expect('tea\r\njam\r\nend').toBe('tea\njam\nend'));
test('the last line', () => expect('tea\njam\r').toBe('tea\njam'));
test('both sides', () => expect('tea\r\njam\r\nend').toBe('tea\r\nham\r\nend'));
test('a Windows program', () => { throw new Error('failed\nExpected: 1\r\nReceived: 2\r\n- a hint\r\n'); });`;

describe.each(RUNNERS)('under %s', (runner) => {
  let output;
  beforeAll(async () => {
    // With no failsite in the test process there is no list of differences, so the runner's text prints.
    ({ output } = await runTests(runner, { 'a.test.js': SOURCE }, { setup: false }));
  });
  const textOf = (title) => reportOf(output, title).replace(/^.* \| .*/gm, '');

  test.each(['a long line', 'properties'])('of %s, each difference stays with what is around it', (title) => {
    const text = textOf(title);
    for (const part of ['400 teal', '400 navy', '500 pink', '500 gold']) expect(text).toContain(`<i x=${part}/>`);
    expect(text).toMatch(/… \d+ more characters; FAILSITE_TRACE=full shows all …/);
    expect(text.length).toBeLessThan(2500);
  });

  test('a failure at the same line keeps a first line that only starts alike', () => {
    expect(textOf('first lines 0').match(/Error: <i x=0 /g)).toHaveLength(2);
  });

  test('a carriage return that one side has is written out', () => {
    expect(textOf('one side')).toMatch(/^ {2}\+ tea\\r$/m);
    expect(textOf('the last line')).toMatch(/^ {2}\+ jam\\r$/m);
  });

  test("so it is where the reporter has the runner's text alone", async () => {
    const alone = await runTests(runner, { 'a.test.js': SOURCE }, { setup: false, args: ['-t', 'the last line'] });
    expect(reportOf(alone.output, 'the last line')).toMatch(/^ {2}\+ jam\\r$/m);
  });

  test('one that tells nothing is left out', () => {
    expect(textOf('both sides')).toContain('  tea\n  - ham\n  + jam\n');
    expect(textOf('a Windows program')).toContain('failed\n  Expected: 1\n  Received: 2\n  - a hint\n');
  });
});
