import { isFile } from '../base/host.js';
import { stackLine, type RawFrame } from '../stack/frame.js';
import { isAbsolute } from '../stack/paths.js';
import { splitStack } from '../stack/split.js';
import { cutMessage, type Thrown } from '../failure/thrown.js';

const NAMED = /^([\w$.]*(?:Error|Exception))(?: \[\w+\])?(?::(?: |\n|$)|$)/;

export const withoutName = (header: string): string => header.replace(NAMED, '');

/** A `Thrown` from the text of a stack alone, for runners that send no more than that. */
export function thrownFromText(text: string): Thrown {
  const { header, frames } = splitStack(text);
  // A frame that ends the message cannot be told from the stack's first, except that its file is not here.
  const isForeign = ({ file }: RawFrame) => isAbsolute(file) && !file.includes('.zip/') && !isFile(file);
  const own = frames.findIndex((frame) => !isForeign(frame));
  const quoted = frames.slice(0, Math.max(own, 0)).map(stackLine);
  // A carriage return at the end may be all that differs between two compared values.
  const end = text.startsWith(`${header}\r\n`) ? '\r' : '';
  const whole = [header + end, ...(text.includes(quoted.join('\n')) ? quoted : [])].join('\n');
  const [prefix = '', name = ''] = NAMED.exec(whole) ?? [];
  return { name, message: cutMessage(whole.slice(prefix.length)), stack: text, isFromText: true };
}

/**
 * `thrown` with each name and message read from its stack, as Mocha and node:test print them. They differ from the error's
 * own where a library has changed the message since.
 */
export function readFromStacks(thrown: Thrown): Thrown {
  const { stack, cause, errors } = thrown;
  const own = stack ? thrownFromText(stack) : thrown;
  return { ...own, cause: cause && readFromStacks(cause), errors: errors?.map(readFromStacks) };
}
