import type { Failure, TestRef } from '../failure/failure.js';
import type { StepLocator } from '../gherkin/step-locator.js';
import { valuesMode } from '../options/check.js';
import type { ReporterOptions } from '../options/options.js';
import { buildFailure } from '../site/build.js';
import { reconcile } from '../site/reconcile.js';
import type { Project } from '../source/project.js';
import type { Occurrence, Occurrences } from '../view/section.js';
import { createViewer, type View } from '../view/view.js';
import { plainView } from './fallback.js';
import { errorKey, faultKey } from './group.js';
import type { Incident } from './incident.js';

/** One error with all the tests that it failed in just the same way. */
export interface Entry {
  tests: TestRef[];
  view: View;
  fault: Fault;
}

/** What there is to mend once: the errors that `faultKey` takes for the same. */
export interface Fault {
  same: Occurrences;
  isWarning?: boolean;
  /** Present where reading the error threw. Its view then holds the runner's `text` and no more. */
  unread?: { text: string; reason: unknown };
}

/** An occurrence, with the fault that it belongs to. */
export interface Found {
  occurrence: Occurrence;
  fault: Fault;
}

/** Reads incidents, and groups them into entries and faults. */
export class Collector {
  readonly entries: Entry[] = [];
  readonly faults: Fault[] = [];
  readonly #entriesByKey = new Map<string, Entry>();
  readonly #faultsByKey = new Map<string, Fault>();
  /** From an adapter's test to ours, whose path is resolved. */
  readonly #tests = new WeakMap<TestRef, TestRef>();
  /** The time for reading values ran out in some test file. */
  isOverBudget = false;
  readonly #showsValues: boolean;
  #latest?: Found;
  readonly #viewOf: (failure: Failure) => View;

  constructor(
    private readonly options: ReporterOptions,
    private readonly project: Project,
    private readonly steps: StepLocator,
  ) {
    this.#showsValues = valuesMode(options) !== 'off';
    this.#viewOf = createViewer(options, project);
  }

  /** Returns nothing for a sequel, or for an error that a retry of its test has repeated. */
  add(incident: Incident): Found | undefined {
    try {
      return this.#group(incident, this.#read(incident));
    } catch (reason) {
      const { test, isWarning } = incident;
      const text = incident.original();
      const view = plainView([test], text);
      const fault: Fault = { same: [{ test, view }], isWarning, unread: { text, reason } };
      this.faults.push(fault);
      this.entries.push({ tests: [test], view, fault });
      return { occurrence: fault.same[0], fault };
    }
  }

  #read(incident: Incident): Failure {
    const { reported, recorded, circumstances } = incident.describe();
    // A blob report may bring values that this run is not to show.
    const values = this.#showsValues ? circumstances?.values : undefined;
    this.isOverBudget ||= values === 'over budget';
    const failure = buildFailure(
      reconcile(reported, recorded),
      { ...circumstances, values, test: incident.test },
      this.project,
    );
    return incident.locate ? incident.locate(failure) : this.steps.locate(failure);
  }

  #addToFault(occurrence: Occurrence, isWarning: boolean | undefined, known?: Fault): Fault {
    const key = known ? '' : `${!!isWarning}${faultKey(occurrence.view)}`;
    const earlier = known ?? this.#faultsByKey.get(key);
    earlier?.same.push(occurrence);
    if (earlier) return earlier;
    const fault: Fault = { same: [occurrence], isWarning };
    this.#faultsByKey.set(key, fault);
    this.faults.push(fault);
    return fault;
  }

  #group(incident: Incident, failure: Failure): Found | undefined {
    const key = errorKey(failure);
    const known = this.#entriesByKey.get(key);
    const view = known?.view ?? this.#viewOf(failure);
    const test = this.#tests.get(incident.test) ?? failure.tests[0] ?? incident.test;
    this.#tests.set(incident.test, test);
    if (this.options.rewriteResults) incident.rewrite?.(view);
    if (incident.isRetried && known?.tests.at(-1) === test) return undefined;
    const before =
      incident.isSequel && view.trace !== 'full' && this.#latest?.occurrence.test === test ? this.#latest : undefined;
    if (before) {
      before.occurrence.sequel = view;
      this.entries.push({ tests: [test], view, fault: before.fault });
      return undefined;
    }
    const occurrence = { test, view };
    const fault = this.#addToFault(occurrence, incident.isWarning, known?.fault);
    const entry = known ?? { tests: [], view, fault };
    if (!known) this.entries.push(entry);
    entry.tests.push(test);
    this.#entriesByKey.set(key, entry);
    return (this.#latest = { occurrence, fault });
  }
}
