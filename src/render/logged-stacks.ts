// The stacks within a text that a test logged.
import { stripColors } from '../base/clean-text.js';
import { LIMITS } from '../base/limits.js';
import type { RawFrame } from '../stack/frame.js';
import { parseFrame } from '../stack/parse.js';

// Node writes an error's properties after its last frame, and `console.log(error, more)` its next argument.
const FRAME_AND_REST = /^(\s+at .*?(?::\d+:\d+\)?|\(<anonymous>\)))([, ].*)$/;
// A stack that is a property of a logged object is a quoted string, with a line for each frame:
//   stack: 'Error: no\n' +
//     '    at pay (/app/pay.js:1:2)',
const QUOTED_FRAME = /^(\s+)(['"`])( +at .*?)(?:\\n\2 \+|\2(,?))$/;
// React logs an error with `%o`, which prints its stack a second time under this name.
const SECOND_COPY = /^\s*\[stack\]: /;

interface FrameLine {
  text: string;
  frame: RawFrame;
  margin: string;
  /** What follows the frame on its line. */
  rest: string;
}

function readLine(line: string): FrameLine | undefined {
  const plain = line.length <= LIMITS.lineChars && line.includes('at ') ? stripColors(line) : '';
  const [, quotedMargin, , quoted, comma = ''] = QUOTED_FRAME.exec(plain) ?? [];
  const margin = quotedMargin ?? /^\s+(?=at )/.exec(plain)?.[0];
  if (!margin) return undefined;
  const [, start = quoted ?? plain, rest = comma] = (!quoted && FRAME_AND_REST.exec(plain)) || [];
  const frame = parseFrame(start);
  return frame && { text: line, frame, margin, rest };
}

/** `lines` with each run of frames replaced by what `clean` gives for it. No other text changes. */
export function cleanStacks(lines: string[], clean: (frames: RawFrame[], isCopy: boolean) => string[]): string[] {
  const result: string[] = [];
  let run: FrameLine[] = [];
  let isCopy = false;
  function endRun(): void {
    const [ended, { margin = '', rest = '' } = {}] = [run, run.at(-1)];
    run = [];
    // Prose may look like a frame that has no position: "at Central Station (native)".
    if (!ended.some(({ frame }) => frame.line !== undefined)) return void result.push(...ended.map(({ text }) => text));
    for (const line of clean(
      ended.map(({ frame }) => frame),
      isCopy,
    ))
      result.push(margin + line);
    if (isCopy) result.push(`${result.pop() ?? ''} …`);
    isCopy = false;
    // Words stay on a line of their own, since the frame that they followed may be gone.
    if (/^[ ,{]+$/.test(rest)) result.push((result.pop() ?? '') + rest);
    else if (rest) result.push(`${margin}…${rest}`);
  }
  for (const line of lines) {
    const read = readLine(line);
    if (read?.margin !== run[0]?.margin) endRun();
    if (read) run.push(read);
    else result.push(line);
    if (read?.rest) endRun();
    if (!read && !/^\s*['"`]/.test(stripColors(line.slice(0, 200))))
      isCopy = SECOND_COPY.test(stripColors(line.slice(0, 200)));
  }
  endRun();
  return result;
}
