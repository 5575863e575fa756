import { isOwnCode, locationOf } from '../stack/frame.js';
import type { Failure, FailureError } from '../failure/failure.js';

function identity(error: FailureError): unknown[] {
  const { name, message, diff, properties, call, cause, errors } = error;
  // Below the test's own frames is only the runner, whose frames vary with how it reached the test.
  const end = error.frames.findLastIndex(isOwnCode) + 1 || undefined;
  const frames = [...error.trimmed, ...error.frames.slice(0, end)].map((frame) => locationOf(frame));
  return [name, message, diff, properties, call, frames, cause && identity(cause), errors?.map(identity)];
}

/** Equal for failures that are one error: the same message, diff, frames, causes, site, Examples row and attachments. */
export function groupKey({ error, site, notes, scenario, attachments, declaredBy }: Failure): string {
  const gherkin = scenario && [scenario.example?.line, scenario.definition, scenario.snippets];
  return JSON.stringify([identity(error), site && locationOf(site), notes, gherkin, attachments, declaredBy]);
}
