import { stripColors } from '../base/clean-text.js';
import { LONGEST_LOG } from '../base/limits.js';
import type { Thrown } from '../failure/thrown.js';
import { Secrets } from '../show/secrets.js';

// `console.error('could not save:', error)` puts the error after other words.
const LOGGED_ERROR =
  /\b((?:[A-Z]\w*)?(?:Error|Exception))(?: \[\w+\])?: (.*)\n(?:(?! {4}at ).*\n){0,5}?((?: {4}at .*(?:\n|$))+)/g;

/** The errors with a stack in what a test logged, each with the first line of its message. */
export function loggedErrors(logs: string[]): Thrown[] {
  // A runner that is told to be silent does not print the log itself.
  const secrets = new Secrets();
  const found = logs.flatMap((log) => [...stripColors(log.slice(0, LONGEST_LOG)).matchAll(LOGGED_ERROR)]);
  return found.map(([, name = '', words = '', frames = '']) => {
    const message = secrets.mask(words);
    return { name, message, stack: `${name}: ${message}\n${frames.replace(/ \{$/m, '')}` };
  });
}
