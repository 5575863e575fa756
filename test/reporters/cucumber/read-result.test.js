// Only Cucumber 13 writes causes into an error's text, and the other tests run the installed version.
import { expect, test } from 'vitest';
import { readResult } from '../../../reporters/cucumber/read-result.ts';

test('reads a chain of causes, each with its own diff and frames', () => {
  const frame = (line) => `    at load (${import.meta.filename}:${line}:1)`;
  const message = [
    'Error: no prices',
    frame(1),
    'Caused by: AssertionError: not the same',
    '    + expected - actual',
    '',
    '    -1',
    '    +2',
    '',
    frame(2),
    'Caused by: plain words',
  ].join('\n');
  expect(readResult({ message, exception: { type: 'Error', message: 'no prices' } })).toMatchObject({
    name: 'Error',
    message: 'no prices',
    stack: `Error: no prices\n${frame(1)}`,
    cause: {
      name: 'AssertionError',
      message: 'not the same',
      diff: '+ expected - actual\n\n-1\n+2\n',
      stack: `AssertionError: not the same\n${frame(2)}`,
      cause: { name: '', message: 'plain words' },
    },
  });
});
