// The one choice between what a runner reports of an error and what we recorded of it in the test process. Our record
// has more parts, but an environment, a hook or the runner itself may have changed the error since. So each part of
// the record is used only where it covers the runner's, and otherwise the runner's words print.
import { stripColors } from '../base/clean-text.js';
import { splitStack } from '../stack/split.js';
import { locationOf } from '../stack/frame.js';
import type { Thrown } from '../failure/thrown.js';

type Nested = Pick<Thrown, 'cause' | 'errors'>;
type Words = Pick<Thrown, 'name' | 'message'>;

/** Each search is through the whole text, so past this many the two count as different. */
const MOST_SEARCHES = 200;

const linesOf = (text: string) => text.split('\n').map((line) => line.trim());

/** Whether every line of `part` is somewhere in `whole`. */
function covers(whole: string, part: string): boolean {
  if (whole.includes(part)) return true;
  const plain = stripColors(whole);
  const known = new Set(linesOf(plain));
  const others = linesOf(stripColors(part)).filter((line) => line && !known.has(line));
  return others.length <= MOST_SEARCHES && others.every((line) => plain.includes(line));
}

const headerOf = ({ name, message }: Words) => [name, message].filter(Boolean).join(': ');

/** All that a report prints of one error. The text in a stack prints if the stack is of this message. */
const textOf = (thrown: Thrown) => `${headerOf(thrown)}\n${thrown.stack?.includes(thrown.message) ? thrown.stack : ''}`;

/** In the order of a runner's text. */
const nestedIn = ({ cause, errors = [] }: Thrown): Thrown[] =>
  [...(cause ? [cause] : []), ...errors].flatMap((each) => [each, ...nestedIn(each)]);

/** A name that does not end in "Error" cannot be told from the message until it is known. */
function withName(reported: Thrown, name: string): Words {
  const isNamed = reported.isFromText && !reported.name && name && reported.message.startsWith(`${name}: `);
  return isNamed ? { name, message: reported.message.slice(name.length + 2) } : reported;
}

function chooseWords(reported: Thrown, recorded: Thrown): Words {
  const theirs = withName(reported, recorded.name);
  if (!theirs.message && !theirs.name) return recorded;
  const isValue = !recorded.name && recorded.stack === undefined;
  // A runner's copy of an error is exact, so where it differs, it was changed on purpose.
  if (!reported.isFromText) return isValue && covers(recorded.message, theirs.message) ? recorded : theirs;
  const name = recorded.name || theirs.name;
  // Runners leave out the plain name.
  const hasName = theirs.name === 'Error' || headerOf({ ...recorded, name }).includes(theirs.name);
  if (covers(textOf(recorded), theirs.message)) {
    // A library may have added to the message what it held already.
    const isRepetitive =
      theirs.message.trimEnd().length < recorded.message.trimEnd().length && covers(theirs.message, recorded.message);
    const { message } = isRepetitive ? theirs : recorded;
    if (hasName) return { name, message };
    if (recorded.stack?.includes(theirs.name))
      return { name, message: `${message}\n(its stack has the name ${theirs.name})` };
  }
  if (!recorded.stack || !covers(recorded.stack, headerOf(theirs))) return theirs;
  // The error has another's stack, or was changed after its own was taken. Both texts are its own.
  return { name: recorded.name, message: `${recorded.message}\n\nIts stack starts with: ${headerOf(theirs)}` };
}

function chooseStack(reported: Thrown, { stack, message }: Thrown): string | undefined {
  if (stack === undefined || !reported.stack || stack.includes(reported.stack)) return stack ?? reported.stack;
  const places = (text: string, known: string) => splitStack(text, known).frames.map((frame) => locationOf(frame));
  const ours = new Set(places(stack, message));
  return places(reported.stack, reported.message).every((place) => ours.has(place)) ? stack : reported.stack;
}

/** Gives each error within `recorded` the next of `run`, and takes that one out. */
function pairInOrder(run: Thrown[], { cause, errors }: Thrown): Nested {
  const pair = (ours: Thrown): Thrown => ({ ...chooseParts(run.shift() as Thrown, ours), ...pairInOrder(run, ours) });
  return { cause: cause && pair(cause), errors: errors?.map(pair) };
}

function chooseNested(reported: Thrown, recorded: Thrown): Nested {
  const isCovered = (theirs: Thrown[]) =>
    covers(nestedIn(recorded).map(textOf).join('\n'), theirs.map(({ message }) => message).join('\n'));
  // A text lists causes and members in one run, and only the record knows which belongs to which.
  const run = reported.isFromText ? nestedIn(reported) : undefined;
  const own = nestedIn(recorded);
  const isSame = (theirs: Thrown, at: number) => !own[at]?.stack || chooseStack(theirs, own[at]) === own[at].stack;
  const startsAlike = !!reported.cause === !!recorded.cause;
  if (run?.length === own.length && startsAlike && run.every(isSame)) return pairInOrder(run, recorded);
  if (run && isCovered(run)) return recorded;
  const [theirs, ours] = [reported.errors ?? [], recorded.errors ?? []];
  const paired = theirs.length === ours.length && ours.map((member, at) => reconcile(theirs[at] as Thrown, member));
  const errors = paired || (isCovered(nestedIn({ ...reported, cause: undefined })) ? ours : theirs);
  return {
    cause: reported.cause ? reconcile(reported.cause, recorded.cause) : recorded.cause,
    errors: errors.length > 0 ? errors : undefined,
  };
}

/** One error, without those within it. */
function chooseParts(reported: Thrown, recorded: Thrown): Thrown {
  const { name, message } = chooseWords(reported, recorded);
  // A getter may give a status, but a flag such as `isEmpty` only restates other fields.
  const isTelling = ([key, text]: [string, string]) =>
    !recorded.unlisted?.includes(key) || !(key[0] === '_' || text === 'true' || text === 'false');
  const theirs = Object.fromEntries(Object.entries(reported.properties ?? {}).filter(isTelling));
  const properties = { ...recorded.properties, ...theirs, ...recorded.properties };
  return {
    name,
    message,
    stack: chooseStack(reported, recorded),
    diff: reported.diff ?? recorded.diff,
    compared: recorded.compared ?? reported.compared,
    explanation: recorded.explanation,
    properties: Object.keys(properties).length > 0 ? properties : undefined,
    call: recorded.call ?? reported.call,
    hidden: recorded.hidden ?? reported.hidden,
  };
}

/** The error to print, from what the runner `reported` and, if there is one, our record of it. */
export function reconcile(reported: Thrown, recorded?: Thrown): Thrown {
  if (!recorded) return reported;
  const { cause, errors } = chooseNested(reported, recorded);
  return { ...chooseParts(reported, recorded), cause, errors };
}
