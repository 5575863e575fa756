import { read, readString } from '../base/safely.js';

/**
 * What `helper`, `step` and the like leave on an error for the reporters. It is plain data under a
 * string key, because that is what survives a runner's serialisation.
 */
export interface Notes {
  /** The helper call that is blamed: `expectValidUser({ age: -1 })`. */
  call?: string;
  /** Labels around the failure, outermost first. `step` leaves this unset: its labels are in the message. */
  steps?: string[];
  /** Stack lines that were removed from the top of `stack`, for `trace: 'full'`. */
  hidden?: string;
}

export const NOTES_KEY = '__failsite';
/** Marks a `CleanAssertionError` from any copy of this package. */
export const BRAND = Symbol.for('failsite.CleanAssertionError');

export function readNotes(error: unknown): Notes {
  const notes = read(error, NOTES_KEY);
  return {
    call: readString(notes, 'call'),
    hidden: readString(notes, 'hidden'),
  };
}
