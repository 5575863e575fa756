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
/** Rows for the commands, with their heading. They take more than `most` only where the whole list has room too. */
const RERUN = { least: 2, most: 3 };

function renderLists(run: FinishedRun, remarks: string[]): string[] {
  const { tally, style } = run;
  const rows = run.listed.map(({ row }) => row);
  const height = (lines: string[]) => rowsOf(lines, style.width);
  const tests = rows.map((row) => row.toRerun ?? row.tests);
  const isFull = tally.some.fullTrace;
  // A lone failure is right above, and needs no list.
  const isLone = rows.length === 1 && rows[0]?.tests.length === 1;
  // Less the blank lines between the parts.
  const room = isFull ? Infinity : HEIGHT - run.rowsBelow - height(remarks) - (remarks.length > 0 ? 2 : 1);
  const listAbove = (rerun: number) => (isLone ? [] : renderFaults(rows, room - rerun, style));
  const left = Math.max(room - height(listAbove(RERUN.least)), RERUN.most);
  const fit = (commands: string[]) => height(renderRerun(commands, style)) <= left;
  const commands = isFull
    ? distinct(tests.map((each) => run.commandFor({ tests: each })))
    : chooseCommands(tests, style.project.cwd, run.commandFor, fit);
  const rerun = renderRerun(commands, style, isLone);
  return paragraphs(listAbove(Math.min(height(rerun), left)), rerun, remarks);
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
