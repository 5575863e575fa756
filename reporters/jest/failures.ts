// Built as a file of its own, with all the report's code, which a run that passes and logs nothing never loads.
import type { Config, TestResult } from '@jest/reporters';
import { guard, KnownTests, Report, wantsColors, type ReporterOptions } from '../../src/report/index.js';
import type { Channel, Records } from './channel.js';
import { incidentsOf, recordsFit } from './incidents.js';
import { namesOf, rerunCommand } from './rerun.js';

/** What the reporter knew before the first failure. */
export interface Surroundings {
  config: Config.GlobalConfig;
  options: ReporterOptions;
  /** The working directory, which a test that runs in band may have changed since. */
  cwd: string;
  log: (text: string) => void;
}

/** The failures of one run of Jest. */
export class Failures {
  readonly report: Report;
  /** The projects in which a test failed and the test process said nothing. */
  readonly unheard = new Set<string | undefined>();
  readonly #tests = new KnownTests();

  constructor(private readonly surroundings: Surroundings) {
    const { config, options, cwd } = surroundings;
    this.report = new Report({
      options,
      root: config.rootDir,
      cwd,
      colors: wantsColors(process.argv, process.stdout.isTTY),
      rerun: (target, project) => rerunCommand(target, this.#tests, project),
    });
  }

  /** Takes in a file that has failed, and returns the text to print for it; nothing if Jest's is to print. */
  add(result: TestResult, channel: Channel | undefined): string | undefined {
    const { config, options, log } = this.surroundings;
    let text: string | undefined;
    guard("read a file's results", log, () => {
      const records = channel?.read(result.testFilePath, (run) => recordsFit(result, run)) ?? (new Map() as Records);
      const project = result.displayName?.name;
      this.#tests.add(result.testFilePath, project, namesOf(result));
      if (result.numFailingTests > 0 && records.size === 0 && options.setup !== false) this.unheard.add(project);
      for (const incident of incidentsOf(result, records, !config.randomize)) this.report.add(incident);
      text = this.report.flush();
      if (options.rewriteResults) result.failureMessage = text;
    });
    return text;
  }
}
