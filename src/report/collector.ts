import { attempt } from '../base/safely.js';
import type { Thrown } from '../failure/thrown.js';
import type { Failure, TestRef } from '../failure/failure.js';
import type { StepLocator } from '../gherkin/step-locator.js';
import { valuesMode } from '../options/check.js';
import type { ReporterOptions } from '../options/options.js';
import { buildFailure } from '../site/build.js';
import { loggedErrors } from '../site/logged.js';
import { reconcile } from '../site/reconcile.js';
import type { Project } from '../source/project.js';
import type { Aside, Occurrence, Occurrences } from '../view/section.js';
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

const MOST_LOGGED = 2;
const MOST_LOGGED_READ = 20;

function addAside(occurrence: Occurrence, kind: Aside['kind'], view: View): void {
  if (faultKey(view) === faultKey(occurrence.view)) return;
  const asides = (occurrence.asides ??= []);
  const same = asides.find((aside) => aside.kind === kind && faultKey(aside.view) === faultKey(view));
  if (same) same.times++;
  else asides.push({ kind, view, times: 1 });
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
  /** Each test's first error. */
  readonly #firstOf = new WeakMap<TestRef, Found>();
  readonly #viewOf: (failure: Failure) => View;

  constructor(
    private readonly options: ReporterOptions,
    private readonly project: Project,
    private readonly steps: StepLocator,
  ) {
    this.#showsValues = valuesMode(options) !== 'off';
    this.#viewOf = createViewer(options, project);
  }

  /** Returns nothing for an aside, or for an error that a retry of its test has repeated. */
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
    const host = incident.partOf && view.trace !== 'full' ? this.#firstOf.get(incident.partOf.test) : undefined;
    if (incident.partOf && host) {
      addAside(host.occurrence, incident.partOf.kind, view);
      this.entries.push({ tests: [test], view, fault: host.fault });
      return undefined;
    }
    const occurrence = { test, view };
    if (!this.#firstOf.has(incident.test)) attempt(() => this.#addLogged(occurrence, incident));
    const fault = this.#addToFault(occurrence, incident.isWarning, known?.fault);
    const entry = known ?? { tests: [], view, fault };
    if (!known) this.entries.push(entry);
    entry.tests.push(test);
    this.#entriesByKey.set(key, entry);
    if (!this.#firstOf.has(incident.test)) this.#firstOf.set(incident.test, { occurrence, fault });
    return { occurrence, fault };
  }

  #addLogged(occurrence: Occurrence, { logs = [], test }: Incident): void {
    const own = occurrence.view.failure.error.message;
    // A framework may log the very error that then fails the test.
    const isOther = ({ message }: Thrown) => !own.includes(message) && !(own && message.includes(own));
    for (const thrown of loggedErrors(logs).filter(isOther).slice(0, MOST_LOGGED_READ)) {
      const view = this.#viewOf(buildFailure(thrown, { test }, this.project));
      if (view.error.origin) addAside(occurrence, 'logged', view);
    }
    occurrence.asides?.splice(MOST_LOGGED);
  }
}
