import { attempt, isObject } from '../base/safely.js';
import { isBlamed } from './assertion.js';
import { addNotes, moveTo } from './rewrite.js';
import { fromUserCode, linesOf, record } from './trace.js';

/** Moves an error that was made earlier to the current line, and returns it. Any other value is returned as it is. */
export function retrace<Thrown>(error: Thrown): Thrown {
  if (!isObject(error)) return error;
  const here = record(retrace);
  attempt(() => {
    const lines = linesOf(here);
    moveTo(error, fromUserCode(lines) ?? lines);
    // The call that was blamed is not on this line.
    if (isBlamed(error)) addNotes(error, { call: undefined });
  });
  return error;
}
