// Built as a file of its own, with all the report's code, which a run that passes and logs nothing never loads.
import type { AggregatedResult, Config, TestResult } from '@jest/reporters';
import type { ReporterOptions } from '../../src/options/options.js';
import { guard, Report, wantsColors } from '../../src/report/index.js';
import { recordKey, type Channel, type Records } from './channel.js';
import { incidentsOf, logsIn, recordsFit } from './incidents.js';
import { namesOf, rerunCommand } from './rerun.js';
import { rowsBelow } from './rows-below.js';
import { PASSED } from './worker/channel-format.js';

/** The failures of one run of Jest. */
export class Failures {
  readonly report: Report;
  /** The projects in which a test failed and the test process said nothing. */
  readonly unheard = new Set<string | undefined>();

  constructor(
    private readonly config: Config.GlobalConfig,
    private readonly options: ReporterOptions,
    private readonly log: (text: string) => void,
  ) {
    const colors = wantsColors(process.argv, process.stdout.isTTY);
    this.report = new Report({ options, root: config.rootDir, colors, commandFor: rerunCommand });
  }

  /** Takes in a file that has failed, and returns the text to print for it; nothing if Jest's is to print. */
  add(result: TestResult, channel: Channel | undefined): string | undefined {
    const { config, options, log } = this;
    let text: string | undefined;
    guard("read a file's results", log, () => {
      const records = channel?.read(result.testFilePath, (run) => recordsFit(result, run)) ?? (new Map() as Records);
      const project = result.displayName?.name;
      this.report.rerun.known.add(result.testFilePath, project, namesOf(result));
      if (result.numFailingTests > 0 && records.size === 0 && options.setup !== false) this.unheard.add(project);
      this.passed(records);
      for (const incident of incidentsOf(result, records, !config.randomize)) this.report.add(incident);
      text = this.report.flush();
      if (options.rewriteResults) result.failureMessage = text;
    });
    return text;
  }

  /** Takes in what a file's passing tests have logged. */
  passed(records: Records): void {
    this.report.passed(logsIn(records.get(recordKey(PASSED, 0))) ?? []);
  }

  /** Prints the ending, which goes above Jest's totals. */
  finish(results: AggregatedResult, hints: string[]): void {
    const { config, options, log, report } = this;
    const isSpaced = !report.isEmpty && !options.compact;
    const endsInFailure = !!results.testResults.at(-1)?.failureMessage;
    if (isSpaced && !endsInFailure) log('');
    report.finish({ log, annotate: (text) => log(`\n${text}`) }, { hints, rowsBelow: rowsBelow(results, config) });
    // After a file that passed, Jest leaves a line of its own before the totals.
    if (isSpaced && (config.verbose || endsInFailure)) log('');
  }
}
