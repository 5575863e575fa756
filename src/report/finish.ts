import { Report } from './report.js';

export interface Outlets {
  /** Where the report goes. */
  log(text: string): void;
  /** Where workflow commands go. */
  command(text: string): void;
}

/** Ends a run: the `Rerun` list and annotations. None of it can throw. */
export function finishReport(report: Report, outlets: Outlets, hints: string[] = []): void {
  const log = (text: string) => text && outlets.log(text);
  Report.guard('list the failures', log, () => log(report.closing(hints)));
  Report.guard('write annotations', log, () => {
    const annotations = report.annotations();
    if (annotations) outlets.command(annotations);
  });
}
