// Follows node:test's events, and keeps the failures with the names of the tests around them.
import type { TestEvent } from 'node:test/reporters';
import { readString } from '../../src/base/safely.js';
import { HeardLogs } from '../../src/failure/heard-logs.js';
import type { Incident } from '../../src/report/index.js';
import { incidentOf, type Declared } from './incident.js';
import { OutsideTests } from './outside-tests.js';

export class Results {
  readonly failures: Incident[] = [];
  /** Those of tests that are marked `todo`, which do not fail the run. */
  readonly warnings: Incident[] = [];
  /** For the titles of each failure, the tests and suites that they name. */
  readonly paths = new WeakMap<string[], Declared[]>();
  readonly logs = new HeardLogs();
  readonly #open: Declared[] = [];
  readonly #outside = new OutsideTests();

  take({ type, data }: TestEvent): void {
    if (type === 'test:start') this.#open[data.nesting] = { name: data.name, file: data.file, cancelled: [] };
    if (type === 'test:stderr') this.#outside.addStderr(data.file, data.message);
    if (type === 'test:diagnostic') this.#outside.addDiagnostic(data.message);
    if (type !== 'test:pass' && type !== 'test:fail') return;
    // A failed `after` hook of a file has no start.
    const path = this.#open[data.nesting]?.name === data.name ? this.#open.slice(0, data.nesting + 1) : [];
    const [own, parent] = [path.at(-1), path.at(-2)];
    this.#open.splice(data.nesting);
    if (own) own.isSuite = data.details.type === 'suite';
    const cancelled = own?.cancelled ?? [];
    const kind = type === 'test:fail' ? readString(data.details.error, 'failureType') : undefined;
    const incident =
      type === 'test:fail' && kind !== 'subtestsFailed' && incidentOf(data, path, this.#outside, this.logs);
    this.#outside.testEnded();
    if (!incident) return void this.failures.push(...cancelled);
    const isCancelled = kind === 'cancelledByParent';
    this.paths.set(incident.test.titles, path);
    const list = incident.isWarning ? this.warnings : isCancelled && parent ? parent.cancelled : this.failures;
    // A test that only waited for another says less than that one.
    list.push(...(isCancelled && cancelled.length > 0 ? cancelled : [incident]));
  }
}
