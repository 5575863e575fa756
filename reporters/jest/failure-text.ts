// Reads errors back from the text that Jest sends with its results.
import { thrownFromText } from '../../src/failure/build.js';
import type { Thrown } from '../../src/failure/thrown.js';
import { LIMITS } from '../../src/limits.js';
import { stripColors } from '../../src/render/clean-text.js';
import { parseFrame } from '../../src/stack/parse.js';

const NESTED = /\n\n\[(cause|errors)\]: /;
const EXCERPT_LINE = /^\s*>?\s*\d* \|/;

const endsWithFrame = (text: string) => parseFrame(text.slice(text.lastIndexOf('\n') + 1)) !== undefined;

/** An entry of `failureMessages`, to which newer versions of Jest append `[cause]: …` and `[errors]: …`. */
export function parseFailureMessage(text: string): Thrown {
  const parts = text.split(NESTED);
  // Until the first stack has ended, such a label is part of the message.
  while (parts.length > 1 && parts.length < LIMITS.errorsPerFailure && !endsWithFrame(parts[0] ?? '')) {
    parts.splice(0, 3, `${parts[0]}\n\n[${parts[1]}]: ${parts[2]}`);
  }
  const root = thrownFromText(parts[0] ?? '');
  let [latest, aggregate, depth] = [root, root, 0];
  let left = 0;
  for (let at = 1; at < parts.length; at += 2) {
    const isCause = parts[at] === 'cause';
    if (isCause ? depth >= LIMITS.causeDepth : (aggregate.errors?.length ?? 0) >= LIMITS.aggregateWidth) {
      left++;
      continue;
    }
    const nested = thrownFromText(parts[at + 1] ?? '');
    if (isCause) latest.cause = nested;
    else (aggregate.errors ??= []).push(nested);
    if (isCause || nested.name === 'AggregateError') depth++;
    if (nested.name === 'AggregateError' && depth < LIMITS.causeDepth) aggregate = nested;
    latest = nested;
  }
  if (left > 0) (root.errors ??= []).push({ name: '', message: `… ${left} more errors` });
  return root;
}

/** Jest joins the stacks of a file's unhandled errors with a line break. */
export function splitUnhandled(text: string): string[] {
  const errors: string[][] = [];
  const lines = text.split('\n');
  lines.forEach((line, at) => {
    const startsError = /^\S/.test(line) && !/^-+$/.test(line) && parseFrame(lines[at - 1] ?? '') !== undefined;
    if (at === 0 || startsError) errors.push([]);
    errors.at(-1)?.push(line);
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
  const [, ...causes] = block.split(/^ +Cause:\n/m, LIMITS.causeDepth);
  return causes.reduceRight<Thrown | undefined>((cause, text) => {
    const margin = /^ */.exec(text)?.[0].length ?? 0;
    const lines = text.split('\n').filter((line) => !EXCERPT_LINE.test(line));
    return {
      ...thrownFromText(
        lines
          .map((line) => line.slice(margin))
          .join('\n')
          .trimEnd(),
      ),
      cause,
    };
  }, undefined);
}
