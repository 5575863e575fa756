// Reads errors back from the text that Jest sends with its results.
import { thrownFromText } from '../../src/failure/from-text.js';
import { skippedCauses, skippedErrors, type Thrown } from '../../src/failure/thrown.js';
import { LIMITS } from '../../src/limits.js';
import { stripColors } from '../../src/render/clean-text.js';
import { parseFrame } from '../../src/stack/parse.js';
import { withoutBrokenFrames, withOwnMessage } from './assert-text.js';

const NESTED = /\n\n\[(cause|errors)\]: /;
const EXCERPT_LINE = /^\s*>?\s*\d* \|/;

const endsWithFrame = (text: string) => parseFrame(text.slice(text.lastIndexOf('\n') + 1)) !== undefined;

/** A message may end with another error's stack. The user's code never calls Jest's runner, so that is where it ends. */
function readError(text: string): Thrown {
  const thrown = thrownFromText(text);
  const lines = text.split('\n');
  const isOwn = (line: string) =>
    /[\\/]/.test(parseFrame(line)?.file ?? '') && !/node_modules|node:|jest-worker\.js/.test(line);
  const lastOwn = lines.findLastIndex(isOwn);
  const runner = lines.slice(0, Math.max(lastOwn, 0)).findLastIndex((line) => line.includes(' at callAsyncCircusFn '));
  const start = runner < 0 ? -1 : lines.findIndex((line, at) => at > runner && (isOwn(line) || !parseFrame(line)));
  if (!isOwn(lines[start] ?? '')) return thrown;
  const header = lines.slice(0, start).join('\n');
  return { ...thrown, message: header.slice(header.indexOf(thrown.message, thrown.name.length)) };
}

/** An entry of `failureMessages`, to which newer versions of Jest append `[cause]: …` and `[errors]: …`. */
export function parseFailureMessage(text: string): Thrown {
  const parts = text.split(NESTED);
  // Until the first stack has ended, such a label is part of the message.
  while (parts.length > 1 && parts.length < LIMITS.errorsPerFailure && !endsWithFrame(parts[0] ?? '')) {
    parts.splice(0, 3, `${parts[0]}\n\n[${parts[1]}]: ${parts[2]}`);
  }
  const root = withOwnMessage(readError(withoutBrokenFrames(parts[0] ?? '')));
  let [latest, aggregate, depth] = [root, root, 0];
  let left = 0;
  const deepest: string[] = [];
  for (let at = 1; at < parts.length; at += 2) {
    const isCause = parts[at] === 'cause';
    if (isCause ? depth >= LIMITS.causeDepth : (aggregate.errors?.length ?? 0) >= LIMITS.aggregateWidth) {
      if (isCause) deepest.push(parts[at + 1] ?? '');
      else left++;
      continue;
    }
    const nested = thrownFromText(parts[at + 1] ?? '');
    if (isCause) latest.cause = nested;
    else (aggregate.errors ??= []).push(nested);
    if (isCause || nested.name === 'AggregateError') depth++;
    if (nested.name === 'AggregateError' && depth < LIMITS.causeDepth) aggregate = nested;
    latest = nested;
  }
  if (deepest.length > 0) latest.cause = skippedCauses(deepest.length - 1, thrownFromText(deepest.at(-1) ?? ''));
  if (left > 0) (root.errors ??= []).push(skippedErrors(left));
  return root;
}

/** Jest joins the stacks of a file's unhandled errors with a line break. None of the `known` stacks is parted. */
export function splitUnhandled(text: string, known: string[]): string[] {
  let searched = 0;
  const ranges = known.flatMap((stack) => {
    const start = text.indexOf(stack, searched);
    return start < 0 ? [] : { start, end: (searched = start + stack.length) };
  });
  const errors: string[][] = [];
  const lines = text.split('\n');
  let offset = 0;
  lines.forEach((line, at) => {
    while (ranges[0] && ranges[0].end <= offset) ranges.shift();
    const isWithin = ranges[0] !== undefined && ranges[0].start < offset;
    const startsError = /^\S/.test(line) && !/^-+$/.test(line) && parseFrame(lines[at - 1] ?? '') !== undefined;
    if (at === 0 || (startsError && !isWithin)) errors.push([]);
    errors.at(-1)?.push(line);
    offset += line.length + 1;
  });
  return errors.map((error) => error.join('\n'));
}

/** A file's formatted `failureMessage`, an error a block. */
export const formattedBlocks = (failureMessage: string): string[] =>
  stripColors(failureMessage)
    .split(/^ {2}● .*\n/m)
    .slice(1);

/** Older versions of Jest send an error's causes in its formatted block only. */
export function causesInBlock(block: string): Thrown | undefined {
  const [, ...causes] = block.split(/^ +Cause:\n/m);
  const read = (text: string): Thrown => {
    const margin = /^ */.exec(text)?.[0].length ?? 0;
    const lines = text.split('\n').flatMap((line) => (EXCERPT_LINE.test(line) ? [] : line.slice(margin)));
    return thrownFromText(lines.join('\n').trimEnd());
  };
  const deepest = causes.splice(LIMITS.causeDepth);
  const end = deepest.length > 0 ? skippedCauses(deepest.length - 1, read(deepest.at(-1) ?? '')) : undefined;
  return causes.reduceRight((cause, text) => ({ ...read(text), cause }), end);
}
