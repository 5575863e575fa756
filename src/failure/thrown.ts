import { LIMITS } from '../base/limits.js';
import type { Explanation } from './differences.js';
import type { Notes } from './notes.js';

/** A thrown value as plain data, which any runner can send from its workers. */
export interface Thrown extends Notes {
  /** Empty for a value that is no error, or where the runner's message stands alone. */
  name: string;
  message: string;
  /** The whole `stack`, header included. */
  stack?: string;
  diff?: string;
  compared?: { actual: string; expected: string };
  explanation?: Explanation;
  properties?: Record<string, string>;
  /** The keys that are not the error's own, or are private. */
  unlisted?: string[];
  cause?: Thrown;
  /** An AggregateError's members, or the two errors of a SuppressedError. */
  errors?: Thrown[];
  /** How many members there were, before any cut. */
  errorCount?: number;
  /** It was read from the text of a stack, where the end of the message and the nesting of causes are guesses. */
  isFromText?: boolean;
}

const STOCK_HINT = "the runner's own reporter may show them";

/** What has words and nothing else: a value that is no error, or a remark that stands in for errors left out. */
export const plainText = (message: string): Thrown => ({ name: '', message });

/** Stands for the middle of a chain that is too long. `root` is the end of it. */
export function skippedCauses(count: number, root: Thrown): Thrown {
  return count > 0
    ? { ...plainText(`… ${count} more ${count === 1 ? 'cause' : 'causes'}; ${STOCK_HINT}`), cause: root }
    : root;
}

export const skippedErrors = (count: number): Thrown => plainText(`… ${count} more errors; ${STOCK_HINT}`);

/** Keeps both ends: a compiler or a child process gives the reason last. */
export function cutMessage(text: string, most: number = LIMITS.messageChars): string {
  const over = text.length - most;
  return over > 0
    ? `${text.slice(0, most / 2)}\n… ${over} more characters; ${STOCK_HINT}\n${text.slice(-most / 2)}`
    : text;
}
