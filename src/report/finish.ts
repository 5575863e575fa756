import { guard, type Report } from './report.js';

export interface Outlets {
  /** Where the report goes. */
  log(text: string): void;
  /** Where workflow commands go. */
  command(text: string): void;
}

/** Ends a run: the `Rerun` list, `outputFile` and annotations. None of it can throw. */
export function finishReport(report: Report, outlets: Outlets, hints: string[] = []): void {
  const log = (text: string) => text && outlets.log(text);
  guard('list the failures', log, () => log(report.closing(hints)));
  guard('write outputFile', log, () => report.writeOutputFile());
  guard('write annotations', log, () => {
    const annotations = report.annotations();
    if (annotations) outlets.command(annotations);
  });
}
