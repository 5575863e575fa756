// The stacks within a text that a test logged.
import { stripColors } from '../base/clean-text.js';
import { LIMITS } from '../base/limits.js';
import type { RawFrame } from '../stack/frame.js';
import { parseFrame } from '../stack/parse.js';

// Node writes an error's properties after its last frame, and `console.log(error, more)` its next argument.
const FRAME_AND_REST = /^(\s+at .*?(?::\d+:\d+\)?|\(<anonymous>\)))([, ].*)$/;

function readLine(line: string): { frame: RawFrame; margin: string; rest: string } | undefined {
  const plain = line.length <= LIMITS.lineChars && line.includes('at ') ? stripColors(line) : '';
  const margin = /^\s+(?=at )/.exec(plain)?.[0];
  if (!margin) return undefined;
  const [, start = plain, rest = ''] = FRAME_AND_REST.exec(plain) ?? [];
  const frame = parseFrame(start);
  return frame && { frame, margin, rest };
}

/** `lines` with each run of frames replaced by what `clean` gives for it. No other text changes. */
export function cleanStacks(lines: string[], clean: (frames: RawFrame[]) => string[]): string[] {
  const result: string[] = [];
  let run: RawFrame[] = [];
  let margin = '';
  const endRun = (rest = '') => {
    const cleaned = run.length > 0 ? clean(run).map((line) => margin + line) : [];
    run = [];
    for (const line of cleaned) result.push(line);
    if (rest) result.push((result.pop() ?? '') + rest);
  };
  for (const line of lines) {
    const read = readLine(line);
    if (!read || read.margin !== margin) endRun();
    if (!read) {
      result.push(line);
      continue;
    }
    margin = read.margin;
    run.push(read.frame);
    if (read.rest) endRun(read.rest);
  }
  endRun();
  return result;
}
