// From a failed assertion's claim to its differences as plain data, which any runner can send from its workers.
import { stripColors } from '../base/clean-text.js';
import { isObject } from '../base/safely.js';
import { compare, HOLE, SHORT_TEXT, type Claim, type Found, type Step } from '../compare/index.js';
import { classOf, dataOf } from '../show/inert.js';
import { quote, shorten } from '../show/leaf.js';
import { secrecyAmong, secrecyOf, stricter, type Secrecy } from '../show/names.js';
import { isSecret, type Secrets } from '../show/secrets.js';
import { WITHHELD } from '../show/shapes.js';
import { SHORT, show, type Extent } from '../show/show.js';
import { passageOf, type Difference, type Explanation } from './differences.js';
import { lineAround, positionOf, windowsOn } from './text-window.js';

/** A claim, with the part of the error's message that its matcher wrote, if that sets out the two sides. */
export type Statement = Claim & {
  text?: string;
  /** The whole message, where the test's variables could not be searched for secrets. */
  shown?: string;
};

const MOST_LISTED = 10;
const VALUE: Extent = { ...SHORT, chars: SHORT_TEXT + 20, width: 120 };
const ORDER: Extent = { ...VALUE, width: 50 };
const KEY: Extent = { ...SHORT, depth: 2, chars: 40, width: 40 };
const LONGEST_PATH = 300;
const LONGEST_MESSAGE = 500;
/** Up to this many short lines of text, a diff shows at a glance where they differ. */
const PLAIN_LINES = 10;
const OF_AN_ENDING = /line break|carriage return|line endings/;
/** A message's first line and these, which follow it, are no part of the comparison. */
const OPENING = /^.*\s*(?:(?:Snapshot name:|If it should pass with).*\s*)?/;

function stepText(step: Step, secrets: Secrets): string {
  if ('index' in step) return `[${step.index}]`;
  if ('entry' in step) return `.get(${show(step.entry, KEY, { secrets })})`;
  const isName = typeof step.key === 'string' && /^[A-Za-z_$][\w$]{0,60}$/.test(step.key);
  const text =
    isName && /^[A-Za-z_]{1,20}$/.test(String(step.key)) ? quote(String(step.key)) : show(step.key, KEY, { secrets });
  return isName && text !== WITHHELD ? `.${text.slice(1, -1)}` : `[${text}]`;
}

/** What the names on the way to a value tell of it. `owner` has the last of them, and perhaps a label for it. */
function secrecyAt({ path, owner }: Found): Secrecy {
  const names = path.map((step) => ('key' in step ? step.key : 'entry' in step ? step.entry : undefined));
  const labels =
    isObject(owner) && !Array.isArray(owner) && !ArrayBuffer.isView(owner) ? Object.keys(owner).slice(0, 50) : [];
  const labelled = secrecyAmong(labels.map((key) => [key, dataOf(owner, key)]))(names.at(-1));
  return names.map(secrecyOf).reduce(stricter, labelled);
}

/** Why two values differ that print alike. */
function whyAlike(received: unknown, expected: unknown): string | undefined {
  if (typeof received !== typeof expected) return undefined;
  return typeof received === 'function' || typeof received === 'symbol' ? `another ${typeof received}` : undefined;
}

function classNote(received: object, expected: object): Partial<Difference> {
  const nameOf = (value: object) => (Object.getPrototypeOf(value) ? classOf(value) : 'no prototype');
  const [got, wanted] = [nameOf(received), nameOf(expected)];
  const isBuiltIn = got in globalThis;
  const why = isBuiltIn ? 'from another realm, such as outside the sandbox of the tests' : 'another class of that name';
  return { received: got, expected: wanted, note: got === wanted ? why : undefined };
}

function textParts(
  { kind, place, ...sides }: Found & Required<Pick<Found, 'place'>>,
  secrets: Secrets,
): Partial<Difference> {
  const [received, expected] = [String(sides.received), String(sides.expected)];
  const isShort = Math.max(received.length, expected.length) <= SHORT_TEXT;
  const lineIn = (text: string, at: number) => lineAround(text, at, secrets, OF_AN_ENDING.test(place.note ?? ''));
  if (kind !== 'changed') {
    const [side, text, at] =
      kind === 'extra-line' ? ['received', received, place.inReceived] : ['expected', expected, place.inExpected];
    const [shown] = windowsOn([lineAround(text, at, secrets)]).texts;
    return { [side]: shown, line: positionOf(text, at).line ?? 1, note: place.note };
  }
  const isMasked = isShort && [received, expected].some((text) => secrets.mask(text) !== text);
  if (isMasked) return { received: show(received, VALUE, { secrets }), expected: show(expected, VALUE, { secrets }) };
  const whole = (text: string, at: number) => ({ before: text.slice(0, at), after: text.slice(at) });
  const split = isShort ? whole : lineIn;
  const { texts, carets, isCut } = windowsOn([split(received, place.inReceived), split(expected, place.inExpected)]);
  const isSecret = texts[0] === texts[1];
  return {
    received: texts[0],
    expected: texts[1],
    note: isSecret ? 'within what is withheld' : place.note,
    carets: !isSecret && (isCut || place.note) ? carets : undefined,
    ...(!isShort && positionOf(received, place.inReceived)),
  };
}

function valueParts(found: Found, secrets: Secrets): Partial<Difference> {
  const { kind, received, expected, place, from = 0, message } = found;
  const secrecy = secrecyAt(found);
  const text = (value: unknown, extent = VALUE) =>
    value === HOLE ? '<empty>' : show(value, extent, { secrets, secrecy });
  if (place && ![received, expected].some((side) => isSecret(side, secrecy)))
    return textParts({ ...found, place }, secrets);
  if (kind === 'extra' || kind === 'extra-item') return { received: text(received) };
  // Where extra keys do not count, they are not listed, and may be what tells.
  if (kind === 'missing' && 'key' in (found.path.at(-1) ?? {}))
    return { received: text(found.owner), expected: text(expected) };
  if (kind === 'missing' || kind === 'missing-item') return { expected: text(expected) };
  if (kind === 'class') return classNote(received as object, expected as object);
  if (kind === 'identity') return { note: found.isEqual ? 'equal, but not the same object' : 'not the same object' };
  if (kind === 'unexplained') return {};
  if (kind === 'order') {
    const [got, wanted] = [received, expected] as [unknown[], unknown[]];
    const note = `the same ${got.length} items in another order${from > 0 ? `, from [${from}] on` : ''}`;
    const [start, other] = [got, wanted].map((list) => Array.prototype.slice.call(list, from) as unknown[]);
    return { received: text(start, ORDER), expected: text(other, ORDER), note };
  }
  const [got, wanted] = [text(received), text(expected)];
  const said =
    message && secrecy === 'plain' ? secrets.mask(shorten(stripColors(message).trim(), LONGEST_MESSAGE)) : undefined;
  const note =
    kind === 'tester'
      ? 'by a custom equality tester'
      : (said ?? (got === wanted ? whyAlike(received, expected) : undefined));
  const isUnexplained = got === wanted && !note && !got.includes(WITHHELD);
  return isUnexplained
    ? { kind: 'unexplained' }
    : { kind: kind === 'tester' ? kind : 'changed', received: got, expected: wanted, note };
}

function describe(found: Found, isOfCall: boolean, secrets: Secrets): Difference {
  const [first, ...rest] = found.path;
  const argument = isOfCall && first && 'index' in first ? first.index : undefined;
  const steps = (argument === undefined ? found.path : rest).map((step) => stepText(step, secrets));
  const path = shorten(steps.join('').replace(/^\./, ''), LONGEST_PATH);
  return { kind: found.kind, path, ...valueParts(found, secrets), argument, candidate: found.candidate };
}

/** Whether the runner's text shows all this as clearly, as it does for `expected 2 to be 3`. */
function isPlain(differences: Difference[], { received }: Claim): boolean {
  const isLong = typeof received === 'string' && received.split('\n', PLAIN_LINES + 1).length > PLAIN_LINES;
  const addsNothing = ({ kind, path, note, carets, candidate }: Difference) =>
    !path && !note && !carets && kind !== 'class' && (!candidate || candidate.choice === 'named');
  return !isLong && differences.every(addsNothing);
}

/** Nothing where the runner's text is plain, or we cannot explain its verdict. */
export function explain(statement: Statement, secrets: Secrets): Explanation | undefined {
  const found = compare(statement);
  if (found.length === 0) return undefined;
  // A secret may have been copied into a value that differs.
  secrets.learn([statement.received, statement.expected]);
  const isOfCall = statement.kind === 'call';
  // A runner's diff has each value that differs, but perhaps neither the closest item nor the owner of a missing key.
  const limited = statement.shown === undefined ? undefined : secrets.limitedTo(stripColors(statement.shown));
  const differences = found.slice(0, MOST_LISTED).map((each) => {
    const difference = describe(each, isOfCall, (each.candidate && limited) ?? secrets);
    return limited && each.kind === 'missing' ? { ...difference, received: undefined } : difference;
  });
  if (isPlain(differences, statement)) return undefined;
  const compared = stripColors(statement.text ?? '').replace(OPENING, '');
  return {
    differences,
    count: found.length,
    isPartial:
      statement.kind === 'has-text' ||
      found.some(({ kind }) => kind === 'unexplained' || kind === 'tester') ||
      differences.some(({ kind, received }) => kind === 'changed' && received?.includes(WITHHELD)),
    passages: compared ? [passageOf(compared)] : undefined,
  };
}
