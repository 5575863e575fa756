// What prints when our code, or a function of the user's, throws while a failure is being formatted.
import { describeThrown } from '../failure/describe.js';
import type { Thrown } from '../failure/thrown.js';
import type { TestRef } from '../failure/failure.js';
import { headline } from '../render/message.js';
import type { View } from '../view/view.js';
import { guarded } from '../base/clean-text.js';

/** An error's own text with nothing filtered. */
export function originalText({ name, message, stack = '', diff, cause, errors = [] }: Thrown): string {
  const header = stack.includes(message) ? '' : [name, message].filter(Boolean).join(': ');
  const nested = [...errors.map(originalText), cause && `Caused by: ${originalText(cause)}`];
  return [header, stack, diff, ...nested].filter(Boolean).join('\n');
}

export function warningFor(fault: unknown): string {
  return `failsite: a failure is shown in its original form, because formatting it threw ${headline(describeThrown(fault))}`;
}

/** A view of the runner's text alone, for an error that could not be read. */
export function plainView(tests: TestRef[], text: string): View {
  const error = { name: '', message: text.trim(), frames: [], trimmed: [] };
  const failure = { tests, error, notes: [] };
  const shown = { ...error, entries: [], hidden: [] };
  return { failure, trace: 'none', error: shown, written: shown, foreign: false };
}

/** Does a `job` that is no part of any failure's text. If it throws, `warn` is told and the run goes on. */
export function guard(job: string, warn: (text: string) => void, action: () => void): void {
  try {
    action();
  } catch (fault) {
    warn(guarded(`failsite: could not ${job}: ${headline(describeThrown(fault))}`));
  }
}
