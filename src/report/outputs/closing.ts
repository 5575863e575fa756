import { oneLine } from '../../base/clean-text.js';
import { renderHiddenCount, renderRerun, type Rerun } from '../../render/closing.js';
import { renderLegend } from '../../render/compact.js';
import { headline } from '../../render/message.js';
import { paragraphs, placeOf } from '../../render/style.js';
import { UNMAPPED_ADVICE, unmappedIn } from '../../site/fit.js';
import { hiddenCount } from '../../view/view.js';
import type { Entry } from '../collector.js';
import { guarded } from '../github.js';
import type { FinishedRun, Output } from './output.js';

function rerunOf({ view, tests }: Entry, run: FinishedRun): Rerun {
  const { style } = run;
  const file = tests[0]?.file;
  const place = view.focus ? placeOf(view.focus, style) : oneLine(file ? style.project.relative(file) : '-');
  return { place, headline: headline(view.error), command: run.rerunCommand(view.failure) };
}

function textOf(run: FinishedRun): string {
  const { entries, style } = run;
  const views = entries.map(({ view }) => view);
  const isUnmapped = views.some(({ failure }) => unmappedIn(failure.error).length > 0);
  const hints = [...run.hints, ...(isUnmapped ? [UNMAPPED_ADVICE] : [])];
  if (run.options.compact) return [...renderLegend(views), ...hints].join('\n');
  const hidden = views.reduce((sum, view) => sum + (view.trace === 'none' ? 0 : hiddenCount(view.error)), 0);
  const reruns = entries.map((entry) => rerunOf(entry, run));
  const remarks = [...renderHiddenCount(hidden, style), ...hints.map(style.colors.yellow)];
  return guarded(paragraphs(renderRerun(reruns, style), remarks).join('\n'));
}

/** The `Rerun` list, the count of hidden frames, and any hints. */
export const closing: Output = {
  job: 'list the failures',
  write(run, outlets) {
    const text = textOf(run);
    if (text) outlets.log(text);
  },
};
