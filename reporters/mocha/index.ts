import { builtFile, START_FOLDER, unservedNotice } from '../../src/base/installed.js';
import { attempt } from '../../src/base/safely.js';
import type { ReporterOptions } from '../../src/options/options.js';
import { publishSettings } from '../../src/options/probe-settings.js';
import { checkReporterOptions, probeSettings } from '../../src/options/reporter.js';
import { guard, Report, type Rerun, type Target } from '../../src/report/index.js';
import { loadMocha, type MochaOptions, type Runner } from './worker/mocha-api.js';
import { rerunCommand, specsGiven } from './rerun.js';
import { Results } from './results.js';
import { followRun } from './worker/follow.js';

const OLDEST_MOCHA = '11.0';
/** The three counts, and the blank lines around them. */
const TOTALS = 7;

/** Mocha gives each of `--reporter-option`'s values as a string. */
function fromText(value: unknown): unknown {
  if (value === 'true' || value === 'false') return value === 'true';
  return typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
}

function readOptions({ reporterOption = {}, fullTrace }: MochaOptions, own: ReporterOptions): ReporterOptions {
  const given = Object.entries(reporterOption).map(([name, value]) => [name, fromText(value)] as const);
  const options = { ...own, ...(fullTrace && { trace: 'full' as const }), ...Object.fromEntries(given) };
  checkReporterOptions(options, ['maxDiffSize']);
  return options;
}

/** Has the tests followed, here or in Mocha's workers. */
function follow(runner: Runner, options: ReporterOptions, results: Results): void {
  if (!runner.isParallelMode()) return followRun(runner, probeSettings(options), results.take);
  runner.workerReporter(builtFile('cjs/mocha-worker.js'));
  runner.on('end', publishSettings(probeSettings(options)));
}

/** In parallel, Mocha puts a `start` and an `end` of their own around the error of each file that did not load. */
function whenOver(runner: Runner, action: () => void): void {
  let open = 0;
  runner.on('start', () => open++);
  runner.on('end', () => --open <= 0 && action());
}

function report(runner: Runner, mochaOptions: MochaOptions, own: ReporterOptions): object {
  const { reporters, prototype } = loadMocha();
  const { Base, Spec } = reporters;
  const log = (text: string) => Base.consoleLog('%s', text);
  const notice = unservedNotice('Mocha', prototype.version, OLDEST_MOCHA);
  if (notice) {
    log(notice);
    return new Spec(runner, mochaOptions);
  }
  const [options, results] = [readOptions(mochaOptions, own), new Results(runner, mochaOptions)];
  if (options.setup !== false) attempt(() => follow(runner, options, results));
  results.listen();

  function print(): void {
    const { failures, names } = results;
    const commandFor = (target: Target, rerun: Rerun) => rerunCommand(target, rerun, results, mochaOptions);
    const run = new Report({ options, root: START_FOLDER, colors: !!Base.useColors, commandFor });
    // A command that loads other files too, as with a `spec` in the config, needs its pattern even where all of a file's tests failed.
    if (!results.hasSharedHook && specsGiven(mochaOptions).length === mochaOptions.spec?.length)
      for (const [file, all] of names) run.rerun.known.add(file, undefined, all);
    if (runner.isParallelMode()) results.arrange();
    run.passed(results.logs.ofPassed);
    for (const incident of failures) run.add(incident);
    if (!run.isEmpty) log(`${options.compact ? '' : '\n'}${run.flush()}`);
    // Mocha lists the failures that are left in this.
    if (failures.length === stock.stats.failures) stock.failures.length = 0;
    run.finish({ log, annotate: log }, { rowsBelow: TOTALS });
  }

  class Progress extends (options.compact ? Base : Spec) {
    /** The totals wait for our report. */
    override epilogue(): void {}
  }
  const stock = new Progress(runner, mochaOptions);
  whenOver(runner, () => {
    guard('report the failures', log, print);
    Base.prototype.epilogue.call(stock);
  });
  return stock;
}

export type MochaReporter = new (runner: object, options?: object) => object;

/** A reporter with these options, for those that a command line cannot give, such as a function. */
export function createReporter(options: ReporterOptions = {}): MochaReporter {
  checkReporterOptions(options);
  return function FailsiteReporter(runner: Runner, mochaOptions: MochaOptions = {}) {
    return report(runner, mochaOptions, options);
  } as unknown as MochaReporter;
}

/** Mocha's `spec` reporter, with each failure shown at its test line: `mocha --reporter failsite/mocha`. */
export default createReporter();
