import { builtFile, START_FOLDER, unservedNotice } from '../../src/base/installed.js';
import { attempt } from '../../src/base/safely.js';
import type { ReporterOptions } from '../../src/options/options.js';
import { publishSettings } from '../../src/options/probe-settings.js';
import { checkReporterOptions, probeSettings } from '../../src/options/reporter.js';
import { guard, Report, type Incident, type Rerun, type Target } from '../../src/report/index.js';
import { Incidents } from './incidents.js';
import { loadMocha, type MochaOptions, type Runner } from './worker/mocha-api.js';
import { rerunCommand } from './rerun.js';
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
function follow(runner: Runner, options: ReporterOptions, incidents: Incidents): void {
  if (!runner.isParallelMode()) return followRun(runner, probeSettings(options), incidents.keep);
  runner.workerReporter(builtFile('cjs/mocha-worker.js'));
  runner.on('end', publishSettings(probeSettings(options)));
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
  const options = readOptions(mochaOptions, own);
  const [incidents, found] = [new Incidents(), [] as Incident[]];
  const names = new Map<string, string[]>();
  if (options.setup !== false) attempt(() => follow(runner, options, incidents));
  runner.on('fail', (runnable, error) => attempt(() => found.push(incidents.of(runnable, error))));
  runner.on('test end', (test) => {
    const [file = '', name] = [test.file, test.titlePath().join(' ')];
    if (!names.get(file)?.push(name)) names.set(file, [name]);
  });

  function print(): void {
    const commandFor = (target: Target, rerun: Rerun) => rerunCommand(target, rerun, incidents.suites);
    const run = new Report({ options, root: START_FOLDER, colors: !!Base.useColors, commandFor });
    // With a `spec` in the config, a command needs its pattern even where all of a file's tests failed.
    if (mochaOptions.spec?.every((spec) => process.argv.includes(spec)))
      for (const [file, all] of names) run.rerun.known.add(file, undefined, all);
    for (const incident of found) run.add(incident);
    if (!run.isEmpty) log(`${options.compact ? '' : '\n'}${run.flush()}`);
    // Mocha lists the failures that are left in this.
    if (found.length === stock.failures.length) stock.failures.length = 0;
    run.finish({ log, annotate: log }, { rowsBelow: TOTALS });
  }

  // Mocha's reporter prints its totals at the end too, and after this, since it starts to listen later.
  // In parallel, a file that does not load makes Mocha emit `end` twice.
  runner.once('end', () => guard('report the failures', log, print));
  const stock = new (options.compact ? Base : Spec)(runner, mochaOptions);
  if (options.compact) runner.once('end', () => stock.epilogue());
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
