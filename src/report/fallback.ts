// What prints when our code, or a function of the user's, throws while a failure is being formatted.
import { describeThrown, type Thrown } from '../capture/describe.js';
import { headline } from '../render/message.js';

/** An error's own text with nothing filtered. */
export function originalText({ name, message, stack = '', diff, cause, errors = [] }: Thrown): string {
  const header = stack.includes(message) ? '' : [name, message].filter(Boolean).join(': ');
  const nested = [...errors.map(originalText), cause && `Caused by: ${originalText(cause)}`];
  return [header, stack, diff, ...nested].filter(Boolean).join('\n');
}

export function warningFor(fault: unknown): string {
  return `failsite: a failure is shown in its original form, because formatting it threw ${headline(describeThrown(fault))}`;
}
