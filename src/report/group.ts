// Which failures count as the same. Each key is equal for those that do.
import { hash } from 'node:crypto';
import { isOwnCode, locationOf, type Frame } from '../stack/frame.js';
import type { Failure, FailureError } from '../failure/failure.js';
import { faultOrigin, type View } from '../view/view.js';

/** A key is kept for the whole run, and a message may be long. These twelve characters hold 96 bits. */
const keyFrom = (parts: unknown[]) => hash('sha256', JSON.stringify(parts), 'binary').slice(0, 12);

const at = (frame: Frame | undefined) => frame && locationOf(frame);

function identity(error: FailureError, rest: (error: FailureError) => unknown): unknown[] {
  const { name, message, diff, differences, properties, cause, errors } = error;
  const nested = [cause && identity(cause, rest), errors?.map((member) => identity(member, rest))];
  return [name, message, diff, differences, properties, rest(error), ...nested];
}

function wayThere({ frames, trimmed, call }: FailureError): unknown {
  // Below the test's own frames is only the runner, whose frames vary with how it reached the test.
  const end = frames.findLastIndex(isOwnCode) + 1 || undefined;
  return [call, [...trimmed, ...frames.slice(0, end)].map(at)];
}

/** One error, alike in all that is known of it: message, diff, frames, causes, site, Examples row and attachments. */
export function errorKey({ error, site, notes, scenario, attachments, declaredBy, related, follows }: Failure): string {
  const gherkin = scenario && [scenario.example?.line, scenario.definition, scenario.snippets];
  return keyFrom([
    identity(error, wayThere),
    at(site),
    notes,
    follows,
    gherkin,
    attachments,
    declaredBy,
    related,
    error.values,
  ]);
}

/** What two errors with equal words must also share to be one fault. */
function placeKey(view: View): unknown {
  const { origin, site, siteKind, scenario, brokenAt, error: raw } = view.failure;
  const toMend = faultOrigin(view);
  if (brokenAt) return at(brokenAt);
  if (toMend !== view.error.origin) return at(toMend);
  if (origin) return [at(origin), at(toMend)];
  // However a test was declared, it is stuck where the others are.
  if (view.failure.timeoutMs !== undefined && (siteKind === 'wait' || siteKind === 'promise')) return at(site);
  // Otherwise, as for a timeout, nothing shows that two sites have one fault, unless both lack the same step definition.
  return scenario?.snippets ?? [wayThere(raw), at(site), siteKind, at(scenario?.definition?.site)];
}

/** One fault: the same name, message, diff and origin, and the same of each cause, whichever test line led there. */
export function faultKey(view: View, isWarning = false): string {
  const { error } = view.failure;
  // The error's own properties, such as the id of a request, print under each test.
  const outer = { ...error, properties: undefined, frames: [], errors: undefined };
  const keyOf = (each: FailureError) => JSON.stringify(identity(each, ({ frames }) => at(frames.find(isOwnCode))));
  // An aggregate has one member for each time that the same thing went wrong.
  return keyFrom([keyOf(outer), [...new Set(error.errors?.map(keyOf))], placeKey(view), view.trace, isWarning]);
}

/** One way through the user's code to an error. */
export const pathKey = ({ failure: { error, site } }: View): string =>
  keyFrom([at(site), error.frames.filter(isOwnCode).map(at)]);

/** One excerpt: the same site and origin, whatever the message. */
export function excerptKey({ failure: { site, siteKind, origin, timeoutMs }, trace }: View): string | undefined {
  const hasExcerpt = site && (trace === 'user' || trace === 'site');
  return hasExcerpt ? JSON.stringify([at(site), siteKind, timeoutMs, at(origin), trace]) : undefined;
}
