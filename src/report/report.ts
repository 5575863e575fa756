import { START_FOLDER } from '../base/installed.js';
import type { TestRef } from '../failure/failure.js';
import { MOST_READS } from '../failure/values.js';
import { StepLocator } from '../gherkin/step-locator.js';
import type { ReporterOptions } from '../options/options.js';
import { createStyle, type Style } from '../render/style.js';
import { Project } from '../source/project.js';
import { Archive } from './archive.js';
import { Collector, type Fault } from './collector.js';
import { guard } from './fallback.js';
import { userFolder } from './folders.js';
import type { Incident } from './incident.js';
import { LogPrinter } from './log-printer.js';
import { annotations } from './outputs/annotations.js';
import { closing } from './outputs/closing.js';
import { jobSummary } from './outputs/job-summary.js';
import { jsonFile } from './outputs/json-file.js';
import type { FinishedRun, Outlets, Output } from './outputs/output.js';
import { Printer } from './printer.js';
import type { Target } from './rerun/choose.js';
import { Rerun } from './rerun/rerun.js';
import { Tally } from './tally.js';

const OUTPUTS: Output[] = [closing, jsonFile, annotations, jobSummary];

const USUAL_TOTALS = 9;
const OVER_LIMIT = `Values were read for the first ${MOST_READS} failures of a file. Rerun a later one for its own.`;

export interface ReportSettings {
  options: ReporterOptions;
  /** The folder that the options' patterns and paths start from. */
  root: string;
  colors: boolean;
  /** Gives the command that runs a target. */
  commandFor: (target: Target, rerun: Rerun) => string | undefined;
}

/** The failures of one run. An adapter adds each error, prints what `flush` gives when it likes, and finishes once. */
export class Report {
  readonly project: Project;
  readonly style: Style;
  readonly rerun: Rerun;
  /** For what the tests log. */
  readonly logs: LogPrinter;
  readonly #settings: ReportSettings;
  readonly #outputs: Output[];
  readonly #collector: Collector;
  readonly #printer: Printer;
  readonly #tally: Tally;
  readonly #archive = new Archive();

  constructor(settings: ReportSettings) {
    const { options } = settings;
    this.#settings = settings;
    this.project = new Project(settings.root, { cwd: START_FOLDER, userFolder: userFolder(START_FOLDER) });
    this.rerun = new Rerun(this.project);
    this.style = createStyle(options, this.project, settings.colors && !options.compact);
    this.logs = new LogPrinter(options, this.style);
    this.#outputs = OUTPUTS.filter((output) => output.isWanted(options));
    const steps = new StepLocator(this.project, options.features);
    this.#collector = new Collector(options, this.project, steps);
    this.#tally = new Tally(steps, options.compact ?? false);
    this.#printer = new Printer(this.style, options.compact ?? false, this.#collector.commonErrors);
  }

  get isEmpty(): boolean {
    return this.#tally.faults.size === 0;
  }

  add(incident: Incident): void {
    const found = this.#collector.add(incident);
    if (!found) return;
    if (!found.isAside) this.#printer.queue(found);
    if (this.#outputs.some(({ needsArchive }) => needsArchive)) this.#archive.add(found);
    this.#tally.add(found);
  }

  /** Takes what a test logged that has passed. An error in that is not why another test failed. */
  passed(logs: string[]): void {
    this.#collector.commonErrors.passed(logs);
  }

  /** The text of the failures added since the last call; empty if there are none. */
  flush(): string {
    return [...this.blocks()].join('\n');
  }

  /** What `flush` gives, in parts to print one after the other, for a report that may be too long to hold. */
  blocks(): Iterable<string> {
    this.#collector.release();
    return this.#printer.blocks();
  }

  /** The tests whose line only the test process could have told. */
  testsWithoutLine(): TestRef[] {
    return this.#tally.withoutLine;
  }

  /** Writes every output. It never throws. */
  finish(
    outlets: Outlets,
    { hints = [], rowsBelow = USUAL_TOTALS }: Partial<Pick<FinishedRun, 'hints' | 'rowsBelow'>> = {},
  ): void {
    const [tally, { commonErrors }] = [this.#tally, this.#collector];
    const rerunOf = ({ tests, folder }: Target) =>
      folder === undefined && tests.some((test) => tally.withUnreadValues.has(test))
        ? this.rerun.withAllValues()
        : this.rerun;
    const count = (fault: Fault) => tally.faults.get(fault)?.tests.length ?? 0;
    const run: FinishedRun = {
      tally,
      archive: this.#archive,
      faults: [...tally.faults.keys()].sort((a, b) => count(b) - count(a)),
      listed: tally.list(commonErrors),
      commonErrors,
      hiddenInLogs: this.logs.hiddenFrames,
      rowsBelow,
      options: this.#settings.options,
      style: this.style,
      hints: [...hints, ...(this.#collector.isOverLimit ? [OVER_LIMIT] : [])],
      commandFor: (target) => this.#settings.commandFor(target, rerunOf(target)),
    };
    for (const output of this.#outputs) {
      guard(
        output.job,
        (text) => outlets.log(text),
        () => output.write(run, outlets),
      );
    }
  }
}
