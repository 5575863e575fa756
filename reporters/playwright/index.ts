import type { TestCase, TestError } from '@playwright/test/reporter';
import { START_FOLDER } from '../../src/base/installed.js';
import type { ReporterOptions } from '../../src/options/options.js';
import { checkReporterOptions, UNREDACTED } from '../../src/options/reporter.js';
import { guard, Report, type Rerun, type Target } from '../../src/report/index.js';
import { fatalIncident, incidentsOf, logsIn, refOf } from './incidents.js';
import { rerunCommand } from './rerun.js';
import { hosting, loadList, onlyLists, type ListReporter } from './stock.js';

/** Playwright hands these to every reporter, or they are those of its `list`. Others of its own start with `_`. */
const PLAYWRIGHTS_KEYS = ['configDir', 'omitTags', 'onlyFailures', 'printSteps'];
/** The totals name each test that failed, so they have no fixed height. This leaves the ending most of a screen. */
const TOTALS = 6;

const log = (text: string) => void process.stdout.write(`${text}\n`);

function print(
  { config, suite, screen }: ListReporter,
  errors: TestError[],
  options: ReporterOptions,
  root: string,
): void {
  const cases = new WeakMap<string[], TestCase>();
  const commandFor = (target: Target, rerun: Rerun) => rerunCommand(target, rerun, cases);
  const settings = { options, root, colors: screen.colors.enabled, commandFor };
  const [flaky, failures] = [new Report(settings), new Report(settings)];
  for (const error of errors) failures.add(fatalIncident(error));
  const tests = suite?.allTests() ?? [];
  for (const test of tests) {
    const isCutShort = test.results.some(({ status, error }) => status === 'interrupted' && error);
    const outcome = test.outcome();
    const ref = refOf(test);
    cases.set(ref.titles, test);
    if (outcome !== 'flaky' && outcome !== 'unexpected' && !isCutShort) continue;
    const isWarning = outcome === 'flaky' && !config.failOnFlakyTests;
    const report = isWarning ? flaky : failures;
    for (const incident of incidentsOf(test, ref, report.rerun, { isWarning, isQuiet: config.quiet }))
      report.add(incident);
  }
  for (const test of failures.isEmpty ? [] : tests)
    if (test.outcome() === 'expected') failures.passed(test.results.flatMap(logsIn));
  for (const text of [flaky.flush(), failures.flush()]) if (text) log(text);
  failures.finish({ log: (text) => log(options.compact ? text : `${text}\n`), annotate: log }, { rowsBelow: TOTALS });
}

/** Playwright's `list` reporter, with each failure shown at its spec's line: `playwright test --reporter failsite/playwright`. */
export default class FailsiteReporter {
  constructor(given: ReporterOptions = {}) {
    const { configDir = START_FOLDER } = given as { configDir?: string };
    checkReporterOptions(given, [...PLAYWRIGHTS_KEYS, ...Object.keys(given).filter((key) => key.startsWith('_'))]);
    if (onlyLists(given)) return;
    const List = loadList();
    if (!List) log("failsite: does not know this version of Playwright, so Playwright's own report follows.");
    const guest = {
      isQuiet: !!given.compact,
      print(list: ListReporter, errors: TestError[]): boolean {
        let isPrinted = false;
        guard('report the failures', log, () => (print(list, errors, given, configDir), (isPrinted = true)));
        if (!isPrinted && given.transform) log(UNREDACTED);
        return isPrinted || !!given.transform;
      },
    };
    if (List) return hosting(List, given, guest) as FailsiteReporter;
  }

  /** Playwright then adds a reporter that prints. */
  printsToStdio(): boolean {
    return false;
  }
}
