import type { IFormatterOptions } from '@cucumber/cucumber';
import type { Envelope, TestRunFinished } from '@cucumber/messages';
import { cleanText, guarded, oneLine } from '../../src/base/clean-text.js';
import type { ReporterOptions } from '../../src/options/options.js';
import { UNREDACTED } from '../../src/options/reporter.js';
import { guard, Report, wantsColors } from '../../src/report/index.js';
import { collect, type Reports } from './collect.js';
import { readOptions } from './options.js';
import { readResult } from './read-result.js';
import { rerunCommand } from './rerun.js';
import { stockFormatter } from './stock.js';
import { Run } from './run.js';
import { progressSign, renderCounts, renderTimes } from './totals.js';

/** The formatter: `cucumber-js --format failsite/cucumber`. */
export default class FailsiteFormatter {
  static readonly documentation = 'Prints each failure at the line of its step in the feature file.';
  readonly #cucumber: IFormatterOptions;
  readonly #run: Run;
  readonly #reports: Reports;
  readonly #options: ReporterOptions;
  #isMidLine = false;
  #hasEnded = false;

  constructor(cucumber: IFormatterOptions) {
    const { parsedArgvOptions, stream, cwd, eventBroadcaster } = cucumber;
    const stock = stockFormatter(cucumber);
    const options = stock ? {} : readOptions(parsedArgvOptions);
    const isTerminal = 'isTTY' in stream && stream.isTTY === true;
    const settings = {
      options,
      root: cwd,
      colors: wantsColors([], parsedArgvOptions.colorsEnabled ?? isTerminal),
      commandFor: rerunCommand,
    };
    this.#cucumber = cucumber;
    this.#run = new Run(cucumber, options);
    this.#reports = {
      failures: new Report(settings),
      warnings: new Report(settings),
    };
    this.#options = options;
    if (stock) return stock as FailsiteFormatter;
    eventBroadcaster.on('envelope', (envelope: Envelope) => {
      guard('follow the run', this.#print, () => this.#receive(envelope));
    });
  }

  /** Prints below the progress signs, if there are any on this line. */
  #printLine(text: string): void {
    this.#cucumber.log(`${this.#isMidLine ? '\n\n' : ''}${text}\n`);
    this.#isMidLine = false;
  }

  readonly #print = (text: string): void => {
    if (text) this.#printLine(text.trimEnd() + (this.#options.compact ? '' : '\n'));
  };

  #receive(envelope: Envelope): void {
    const { testStepFinished, testRunFinished, testRunHookFinished } = envelope;
    this.#run.record(envelope);
    if (testStepFinished && !this.#options.compact) {
      this.#cucumber.log(progressSign(testStepFinished.testStepResult, this.#reports.failures.style.colors));
      this.#isMidLine = true;
    }
    if (testRunFinished) this.#end(testRunFinished);
    if (testRunHookFinished && this.#run.isAborted)
      this.#end({ success: false, timestamp: testRunHookFinished.timestamp });
  }

  #end({ success, timestamp, exception }: TestRunFinished): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const { failures, warnings } = this.#reports;
    this.#run.liveErrors.stop();
    const originals = () => (this.#options.transform ? [UNREDACTED] : this.#run.originals);
    const fallBack = (warning: string) =>
      this.#print([...originals().map((text) => guarded(cleanText(text, false))), warning].join('\n\n'));
    guard('read the results', fallBack, () => collect(this.#run, success, this.#reports));
    if (exception) {
      const message = exception.stackTrace ?? exception.message ?? exception.type;
      const describe = () => ({ reported: readResult({ message, exception }) });
      failures.add({ test: { titles: [] }, describe, original: () => message });
    }
    this.#print(warnings.flush());
    this.#print(failures.flush());
    failures.finish({ log: this.#print, annotate: (text) => this.#annotate(text) }, { hints: this.#hints() });

    const counts = renderCounts(this.#run, !!exception, failures.style.colors);
    const times = renderTimes(this.#run.scenarios(), this.#run.started ?? timestamp, timestamp);
    this.#printLine(this.#options.compact ? counts.join(', ') : [...counts, times].join('\n'));
  }

  #hints(): string[] {
    return this.#cucumber.eventDataCollector.undefinedParameterTypes.map(({ name, expression }) =>
      oneLine(`Undefined parameter type {${name}} in the step definition "${expression}".`),
    );
  }

  /** GitHub reads both streams. When the report goes to a file, standard output is another formatter's. */
  #annotate(text: string): void {
    (this.#cucumber.stream === process.stdout ? process.stdout : process.stderr).write(`${text}\n`);
  }

  async finished(): Promise<void> {
    await this.#cucumber.cleanup();
  }
}
