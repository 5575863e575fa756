// Each error that nothing caught keeps its line and its code, however like another it is.
import { describe, expect, test } from 'vitest';
import { FOREIGN_FRAME, RUNNERS, runTests } from '../support/runners.js';

const APP = `const table = {};
export const lookUp = async (name) => table[name].value;
export async function refuse(who) {
  throw new Error('no entry for ' + who);
}
export const settle = () => new Promise((resolve) => setTimeout(resolve));`;

const crashes = (last) => `import { lookUp, settle } from './app.js';
test('crashes', async () => {
  const handle = () => void lookUp('any');
  lookUp('first');
  lookUp('second');
  handle();
  handle();
  await settle();
  ${last}
});`;

const VISITS = `import { refuse, settle } from './app.js';
test.each(['ann', 'bob', 'ann'])('visit %#', async (who) => {
  refuse(who);
  await settle();
  expect('in').toBe('out');
});`;

describe.each(RUNNERS.flatMap((runner) => [false, true].map((compact) => [runner, compact])))(
  'under %s (compact: %s)',
  (runner, compact) => {
    async function run(source) {
      const settings = { options: `{ compact: ${compact} }` };
      const { output, status } = await runTests(runner, { 'app.js': APP, 'a.test.js': source }, settings);
      expect(status).toBe(1);
      expect(output).not.toMatch(FOREIGN_FRAME);
      return output;
    }

    test.each([
      ['that would pass', ''],
      ['that fails', 'expect(1).toBe(2);'],
      ['that throws the same', "await lookUp('last');"],
    ])('like crashes in a test %s each keep their line', async (_, last) => {
      const output = await run(crashes(last));
      for (const line of [4, 5, 6, 7]) expect(output).toContain(`a.test.js:${line}:3`);
    });

    test('a rejection has its code, and the tests during which it came are one entry', async () => {
      const output = await run(VISITS);
      expect(output).toMatch(
        compact ? /^ +throw new Error\('no entry/m : /4 \| +throw new Error\('no entry.*\n +\| +\^/,
      );
      expect(output.match(/(?<=Unhandled during the test: ).*/g)).toEqual(['Error: no entry for bob']);
      expect(output).toMatch(
        /Unhandled during each of these tests:\s+Error: no entry for ann\n[^]*visit 0: .*\n.*visit 2: /,
      );
      expect(output).not.toContain('The same error');
    });
  },
);
