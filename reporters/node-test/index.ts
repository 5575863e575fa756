import type { Transform } from 'node:stream';
import * as stock from 'node:test/reporters';
import { START_FOLDER } from '../../src/base/installed.js';
import { attempt } from '../../src/base/safely.js';
import type { ReporterOptions } from '../../src/options/options.js';
import { checkReporterOptions, probeSettings, tidiesLogs, UNREDACTED } from '../../src/options/reporter.js';
import { guard, Report, wantsColors, type Rerun, type Target } from '../../src/report/index.js';
import { follow, type Following } from './following.js';
import { rerunCommand } from './rerun.js';
import { Results } from './results.js';

/** The eight lines of the totals, and one above them. */
const TOTALS = 9;
const NODES_FRAME = /^ {4}at (?:.*\()?node:internal\/.*\d\)?\n/gm;

/** What Node's `spec` reporter prints for an event. Its list of failures comes with the summary, which it is not given. */
function progressOf(spec: Transform, event: stock.TestEvent): string {
  if ((event.type as string) === 'test:summary') return '';
  const details = event.type === 'test:fail' && { ...event.data.details, error: undefined };
  spec.write(details ? { ...event, data: { ...event.data, details } } : event);
  return String(spec.read() ?? '');
}

function textOf(results: Results, options: ReporterOptions, hiddenInLogs: number, following?: Following): string {
  const texts: string[] = [];
  const log = (text: string) => void (text && texts.push(options.compact ? text : `${text.trimEnd()}\n`));
  const commandFor = (target: Target, rerun: Rerun) => rerunCommand(target, rerun, results);
  const settings = { options, root: START_FOLDER, colors: wantsColors([], process.stdout.isTTY), commandFor };
  const originals = () => (options.transform ? [UNREDACTED] : results.failures.map((incident) => incident.original()));
  function print(): void {
    const [warnings, failures] = [new Report(settings), new Report(settings)];
    for (const heard of following?.takeLogs() ?? []) results.logs.add(heard);
    failures.passed(results.logs.ofPassed);
    for (const incident of results.warnings) warnings.add(incident);
    for (const incident of results.failures) failures.add(incident);
    [warnings.flush(), failures.flush()].forEach(log);
    failures.logs.hiddenFrames += hiddenInLogs;
    // The report may go to a file, and GitHub reads standard error too.
    failures.finish({ log, annotate: (text) => process.stderr.write(`${text}\n`) }, { rowsBelow: TOTALS });
  }
  guard('report the failures', (warning) => [...originals(), warning].forEach(log), print);
  return texts.length > 0 ? `${options.compact ? '' : '\n'}${texts.join('\n')}\n` : '';
}

const startsTotals = ({ type, data }: stock.TestEvent) =>
  type === 'test:diagnostic' && data.nesting === 0 && /^tests \d+$/.test(data.message);

async function* report(events: AsyncIterable<stock.TestEvent>, options: ReporterOptions, following?: Following) {
  const spec = new stock.spec();
  let [results, hidden] = [new Results(), 0];
  try {
    for await (const event of events) {
      attempt(() => results.take(event));
      if (startsTotals(event)) {
        yield textOf(results, options, hidden, following);
        // In watch mode another run may follow.
        [results, hidden] = [new Results(), 0];
      }
      const text = options.compact && /^test:(?:start|pass|fail)$/.test(event.type) ? '' : progressOf(spec, event);
      yield event.type === 'test:stderr' && tidiesLogs(options)
        ? text.replace(NODES_FRAME, () => (hidden++, ''))
        : text;
    }
    if (results.failures.length > 0) yield textOf(results, options, hidden, following);
  } finally {
    following?.stop();
  }
}

export type NodeTestReporter = (events: AsyncIterable<{ type: string; data: unknown }>) => AsyncIterable<string>;

/** A reporter with these options. node:test has no way to pass any, so export this from a file, and name that file. */
export function createReporter(options: ReporterOptions = {}): NodeTestReporter {
  checkReporterOptions(options);
  // A generator's code would start too late, when the first test processes may be running.
  return (events) => {
    const following = options.setup === false ? undefined : attempt(() => follow(probeSettings(options)));
    return report(events as AsyncIterable<stock.TestEvent>, options, following);
  };
}

/** Node's `spec` reporter, with each failure shown at its test line: `node --test --test-reporter failsite/node-test`. */
export default createReporter();
