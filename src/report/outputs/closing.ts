import { environment } from '../../base/host.js';
import { renderFaults, renderHiddenCount, renderRerun, rowsOf } from '../../render/closing.js';
import { renderLegend } from '../../render/compact.js';
import { paragraphs } from '../../render/style.js';
import { UNMAPPED_ADVICE, unmappedIn } from '../../site/fit.js';
import { framesLeftOut } from '../../view/section.js';
import { guarded } from '../github.js';
import { chooseCommands } from '../rerun/choose.js';
import { distinct } from '../rerun/command.js';
import type { FinishedRun, Output } from './output.js';

/** A screen of 24 rows, less the prompt. */
const HEIGHT = 23;
/** The rows that the commands leave to the list, if it has that many faults. */
const LEAST_FAULTS = 4;

function terminalWidth(): number {
  const widths = [Number(environment('COLUMNS')), process.stdout.columns, process.stderr.columns];
  return widths.find((width) => Number.isInteger(width) && width > 0) ?? 80;
}

function renderLists(run: FinishedRun, remarks: string[]): string[] {
  const { faults, style } = run;
  const width = terminalWidth();
  const tests = faults.map(({ same }) => same.flatMap(run.testsToRerun));
  const isFull = run.entries.some(({ view }) => view.trace === 'full');
  // Less the blank lines between the parts.
  const room = isFull ? Infinity : HEIGHT - run.rowsBelow - rowsOf(remarks, width) - (remarks.length > 0 ? 2 : 1);
  const fit = (commands: string[]) =>
    rowsOf(renderRerun(commands, style), width) + Math.min(faults.length, LEAST_FAULTS) < room;
  const commands = isFull
    ? distinct(tests.map((each) => run.commandFor({ tests: each })))
    : chooseCommands(tests, style.project.cwd, run.commandFor, fit);
  const rerun = renderRerun(commands, style);
  const list = faults.map(({ same }) => same);
  return paragraphs(renderFaults(list, width, room - rowsOf(rerun, width), style), rerun, remarks);
}

function textOf(run: FinishedRun): string {
  const { entries, style } = run;
  const views = entries.map(({ view }) => view);
  const isUnmapped = views.some(({ failure }) => unmappedIn(failure.error).length > 0);
  const hints = [...run.hints, ...(isUnmapped ? [UNMAPPED_ADVICE] : [])];
  if (run.options.compact) return [...renderLegend(views, run.hiddenInLogs > 0), ...hints].join('\n');
  const hidden = run.faults.reduce((sum, { same }) => sum + framesLeftOut(same), run.hiddenInLogs);
  return guarded(renderLists(run, [...renderHiddenCount(hidden, style), ...hints.map(style.colors.yellow)]).join('\n'));
}

/** The list of faults, the rerun commands, the count of hidden frames, and any hints. */
export const closing: Output = {
  job: 'list the failures',
  write(run, outlets) {
    const text = textOf(run);
    if (text) outlets.log(text);
  },
};
