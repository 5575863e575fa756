import type {
  AggregatedResult,
  Config,
  DefaultReporter,
  Reporter,
  ReporterOnStartOptions,
  SummaryReporter,
  Test,
  TestCaseResult,
  TestContext,
  TestResult,
} from '@jest/reporters';
import { requireBuilt } from '../../src/base/built.js';
import { unservedNotice } from '../../src/base/installed.js';
import { unmocked } from '../../src/base/unmocked.js';
import type { ReporterOptions } from '../../src/options/options.js';
import {
  checkReporterOptions,
  probeSettings,
  tidiesLogs,
  UNREDACTED,
  wantsAnnotations,
} from '../../src/options/reporter.js';
import { Channel } from './channel.js';
import { ConsoleOutput } from './console.js';
import type { Failures } from './failures.js';
import { presenting, type Presenter } from './presenting.js';
import {
  addSetupFile,
  isVerbose,
  loadStock,
  muteRepeats,
  redirectNamed,
  wouldChooseAgent,
  type Stock,
} from './stock.js';

const OLDEST_JEST = '29.0';
const SETUP_HINT = `failsite can find the line that was waiting: add setupFilesAfterEnv: ['failsite/jest/setup'] to your Jest config.`;
const RUNNER_HINT = 'failsite can find the line that was waiting only under jest-circus, the default testRunner.';

const ENVIRONMENT_HINT = 'failsite heard nothing from the test process, so the line that was waiting is not known.';

const log = (text: string) => void process.stderr.write(`${text}\n`);

/** Jest's default and summary reporters, with each failure shown at its test line. */
export default class FailsiteReporter implements Reporter {
  readonly #stock: Stock;
  /** Why Jest's own report prints, if it does. */
  readonly #notice?: string;
  readonly #config: Config.GlobalConfig;
  readonly #options: ReporterOptions;
  readonly #texts = new WeakMap<TestResult, string>();
  /** Jest's reporters for progress and totals. We call them ourselves, unless the user has named them too. */
  readonly #progress?: DefaultReporter;
  readonly #summary?: SummaryReporter;
  #failures?: Failures;
  #isUnloadable = false;
  #channel?: Channel;
  #console?: ConsoleOutput;
  /** For each project that did not let the setup file in, what the user can do. */
  readonly #setupHints = new Map<string | undefined, string>();
  readonly #presenter: Presenter = {
    textFor: (result) => this.#textFor(result),
    needsHeader: (result, config) => this.#needsHeader(result, config),
    // In verbose mode they have been printed as they came.
    consoleText: (entries, config) => (isVerbose(config, this.#config) ? undefined : this.#console?.textOf(entries)),
  };
  #undo: (() => void)[] = [];
  #close?: () => void;

  constructor(globalConfig: Config.GlobalConfig, options: ReporterOptions = {}) {
    checkReporterOptions(options);
    const { stock, version } = loadStock(globalConfig.rootDir);
    this.#stock = stock;
    this.#notice = unservedNotice('Jest', version, OLDEST_JEST);
    // Before Jest 29, an entry may be the name alone.
    const named = (globalConfig.reporters ?? []).map((entry) => [entry].flat()[0]);
    const isAgent = named.includes('agent') || (!named.includes('default') && wouldChooseAgent(stock));
    const trace = options.trace ?? (globalConfig.noStackTrace ? 'none' : undefined);
    this.#config = globalConfig;
    this.#options = { ...options, trace, compact: !this.#notice && (options.compact ?? isAgent) };
    if (named.includes('default') || named.includes('agent')) return;
    const Usual = globalConfig.verbose ? stock.VerboseReporter : stock.DefaultReporter;
    const Base = this.#options.compact ? (stock.AgentReporter ?? stock.DefaultReporter) : Usual;
    this.#progress = new (this.#progressClass(Base))(globalConfig);
    if (!named.includes('summary')) this.#summary = new stock.SummaryReporter(globalConfig);
  }

  onRunStart(results: AggregatedResult, options: ReporterOnStartOptions): void {
    if (this.#notice) log(this.#notice);
    else {
      // While V8's debugger is on, a promise refers to what awaits it, so a long-lived one of Jest's would keep the sandbox alive.
      const values = this.#config.detectLeaks ? ({ values: 'off' } as const) : undefined;
      this.#channel = new Channel({ ...probeSettings(this.#options), ...values });
      if (tidiesLogs(this.#options)) this.#console = new ConsoleOutput(() => this.#load()?.report);
      this.#undo = muteRepeats(this.#stock, wantsAnnotations(this.#options));
      if (!this.#progress) this.#undo.push(redirectNamed(this.#stock, this.#presenter));
    }
    this.#progress?.onRunStart(results, options);
    this.#summary?.onRunStart(results, options);
  }

  onTestStart(test: Test): void {
    this.#channel?.started(test.path);
    const { config } = test.context;
    if (this.#channel && this.#options.setup !== false && !addSetupFile(config)) {
      this.#setupHints.set(
        config.displayName?.name,
        config.testRunner.includes('jest-circus') ? SETUP_HINT : RUNNER_HINT,
      );
    }
    this.#console?.started(test);
    if (isVerbose(config, this.#config))
      this.#console?.filter(this.#config.useStderr ? process.stderr : process.stdout);
    this.#progress?.onTestStart(test);
  }

  onTestCaseResult(test: Test, result: TestCaseResult): void {
    this.#progress?.onTestCaseResult(test, result);
  }

  onTestResult(test: Test, result: TestResult, results: AggregatedResult): void {
    result.displayName ??= test.context.config.displayName;
    if (!this.#notice) this.#textFor(result);
    this.#console?.flush();
    const { VerboseReporter } = this.#stock;
    const isPlain = this.#progress && !(this.#progress instanceof VerboseReporter);
    // A reporter is not told beforehand that one project is verbose. Jest's verbose reporter asks for each file.
    if (isPlain && isVerbose(test.context.config) && !this.#options.compact)
      Object.setPrototypeOf(this.#progress, this.#progressClass(VerboseReporter).prototype);
    this.#progress?.onTestResult(test, result, results);
  }

  onRunComplete(contexts: Set<TestContext>, results: AggregatedResult): void {
    this.#console?.close();
    this.#progress?.onRunComplete();
    this.#channel?.close();
    const close = () => {
      this.#close = undefined;
      const failures = this.#options.outputFile && !this.#notice ? this.#load() : this.#failures;
      failures?.finish(results, this.#hints());
      this.#summary?.onRunComplete(contexts, results);
    };
    const { bail, collectCoverage } = this.#config;
    const isLastCall = (bail > 0 && results.numFailedTests >= bail) || !!results.runExecError;
    // The coverage table is still to come, and the totals belong below it.
    if (collectCoverage && this.#summary && !isLastCall) this.#close = close;
    else close();
  }

  /** Jest calls this when every reporter has finished. */
  getLastError(): undefined {
    this.#close?.();
    for (const undo of this.#undo.splice(0)) undo();
  }

  #progressClass(Base: typeof DefaultReporter): typeof DefaultReporter {
    return this.#notice ? Base : presenting(Base, this.#presenter);
  }

  /** Loads the code that reports, when there is first something to report. */
  #load(): Failures | undefined {
    if (this.#failures || this.#isUnloadable) return this.#failures;
    try {
      const built = requireBuilt('jest-failures') as { Failures: typeof Failures };
      this.#failures = new built.Failures(this.#config, this.#options, log);
    } catch (fault) {
      this.#isUnloadable = true;
      log(`failsite: could not load its report, so Jest prints the errors: ${String(fault).split('\n')[0]}`);
    }
    return this.#failures;
  }

  #textFor(result: TestResult): string {
    let text = this.#texts.get(result);
    if (text !== undefined) return text;
    const failed = !!result.failureMessage || !!result.testExecError || result.numFailingTests > 0;
    if (failed) text = unmocked(() => this.#load()?.add(result, this.#channel));
    else unmocked(() => this.#notePassed(result));
    text ??= failed && this.#options.transform ? UNREDACTED : (result.failureMessage ?? '');
    this.#channel?.finished(result.testFilePath);
    this.#texts.set(result, text);
    return text;
  }

  #notePassed({ testFilePath }: TestResult): void {
    const records = this.#channel?.read(testFilePath, () => true);
    if (records?.size) this.#load()?.passed(records);
  }

  #needsHeader(result: TestResult, config: Config.ProjectConfig): boolean {
    const hasFailures = this.#textFor(result) !== '';
    const hasOutput = !!result.console || result.testResults.some(({ retryReasons }) => retryReasons?.length);
    if (this.#options.compact) return hasFailures && hasOutput;
    const hasList = isVerbose(config, this.#config) && !result.testExecError;
    return !hasFailures || hasOutput || hasList || result.perfStats.slow || !!result.memoryUsage;
  }

  #hints(): string[] {
    const { report, unheard } = this.#failures ?? {};
    const hints = (report?.testsWithoutLine() ?? []).flatMap(
      ({ project }) => this.#setupHints.get(project) ?? (unheard?.has(project) ? ENVIRONMENT_HINT : []),
    );
    return probeSettings(this.#options).tracks ? hints.slice(0, 1) : [];
  }
}
