import { renderFaults, renderHiddenCount, renderRerun, rowsOf } from '../../render/closing.js';
import { renderLegend } from '../../render/compact.js';
import { paragraphs } from '../../render/style.js';
import { UNMAPPED_ADVICE } from '../../site/fit.js';
import { guarded } from '../../base/clean-text.js';
import { chooseCommands } from '../rerun/choose.js';
import { distinct } from '../rerun/command.js';
import type { FinishedRun, Output } from './output.js';

/** A screen of 24 rows, less the prompt. */
const HEIGHT = 23;
/** The rows that the commands leave to the list, if it has that many faults. */
const LEAST_FAULTS = 4;

function renderLists(run: FinishedRun, remarks: string[]): string[] {
  const { tally, style } = run;
  const faults = run.faults.flatMap((fault) => tally.faults.get(fault) ?? []);
  const { width } = style;
  const tests = faults.map((fault) => fault.toRerun ?? fault.tests);
  const isFull = tally.some.fullTrace;
  // Less the blank lines between the parts.
  const room = isFull ? Infinity : HEIGHT - run.rowsBelow - rowsOf(remarks, width) - (remarks.length > 0 ? 2 : 1);
  const fit = (commands: string[]) =>
    rowsOf(renderRerun(commands, style), width) + Math.min(faults.length, LEAST_FAULTS) < room;
  const commands = isFull
    ? distinct(tests.map((each) => run.commandFor({ tests: each })))
    : chooseCommands(tests, style.project.cwd, run.commandFor, fit);
  const rerun = renderRerun(commands, style);
  return paragraphs(renderFaults(faults, width, room - rowsOf(rerun, width), style), rerun, remarks);
}

function textOf(run: FinishedRun): string {
  const {
    tally: { some, hiddenFrames },
    style,
    hiddenInLogs,
  } = run;
  const hints = [...run.hints, ...(some.unmapped ? [UNMAPPED_ADVICE] : [])];
  if (run.options.compact)
    return [...renderLegend(some.diff, some.framesLeftOut || hiddenInLogs > 0), ...hints].join('\n');
  const hidden = hiddenFrames + hiddenInLogs;
  return guarded(renderLists(run, [...renderHiddenCount(hidden, style), ...hints.map(style.colors.yellow)]).join('\n'));
}

/** The list of faults, the rerun commands, the count of hidden frames, and any hints. */
export const closing: Output = {
  job: 'list the failures',
  isWanted: () => true,
  needsArchive: false,
  write(run, outlets) {
    const text = textOf(run);
    if (text) outlets.log(text);
  },
};
