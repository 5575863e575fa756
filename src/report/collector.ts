import { attempt } from '../base/safely.js';
import type { Thrown } from '../failure/thrown.js';
import type { Failure, TestRef } from '../failure/failure.js';
import type { StepLocator } from '../gherkin/step-locator.js';
import { valuesMode } from '../options/reporter.js';
import type { ReporterOptions } from '../options/options.js';
import { buildFailure } from '../site/build.js';
import { loggedErrors } from '../site/logged.js';
import { reconcile } from '../site/reconcile.js';
import type { Project } from '../source/project.js';
import type { Aside, Occurrence } from '../view/section.js';
import type { View } from '../view/view.js';
import { CommonErrors } from './common-errors.js';
import { plainView } from './fallback.js';
import { errorKey, faultKey, pathKey } from './group.js';
import type { Incident } from './incident.js';
import { createRedactingViewer, withheldText } from './withhold.js';

/** The errors that `errorKey` takes for the same. */
export interface Entry {
  fault: Fault;
  /** Under a full trace, the test under which it has had its report. */
  reportedUnder?: TestRef;
}

/** What there is to mend once: the errors that `faultKey` takes for the same. */
export interface Fault {
  isWarning?: boolean;
  /** Present where reading the error threw. Its view then holds the runner's `text` and no more. */
  unread?: { text: string; reason: unknown };
  /** The test under which it has had its report. */
  reportedUnder?: TestRef;
}

/** An occurrence, with what it belongs to. */
export interface Found {
  occurrence: Occurrence;
  entry: Entry;
  /** It is its entry's first. */
  isNew: boolean;
  /** It prints within another's report, and counts for that one's fault. */
  isAside?: boolean;
}

const MOST_LOGGED = 2;
const MOST_LOGGED_READ = 20;

/** An error that came in the same way as an earlier aside is only counted. */
function addAside(occurrence: Occurrence, kind: Aside['kind'], view: View): void {
  const host = occurrence.view;
  const [fault, path] = [faultKey(view), pathKey(view)];
  const isAgain = fault === faultKey(host);
  // One error may both fail a test and be logged or left unhandled.
  if (isAgain && (kind !== 'stray' || (!host.failure.isStray && path === pathKey(host)))) return;
  const asides = (occurrence.asides ??= []);
  const isSame = (aside: Aside) =>
    aside.kind === kind && aside.fault === fault && (kind === 'logged' || pathKey(aside.view) === path);
  const same = asides.find(isSame);
  if (same) same.times++;
  else asides.push({ kind, view, fault, isAgain, times: 1 });
}

/** Reads incidents, and groups them into entries and faults. Of what has printed it keeps only the keys. */
export class Collector {
  readonly #entriesByKey = new Map<string, Entry>();
  readonly #faultsByKey = new Map<string, Fault>();
  /** From an adapter's test to ours, whose path is resolved. */
  readonly #tests = new WeakMap<TestRef, TestRef>();
  /** Some test file had more failures than have their values read. */
  isOverLimit = false;
  readonly commonErrors = new CommonErrors();
  readonly #showsValues: boolean;
  /** Of what is still to print, each test's first error, its later ones, and each entry's last. */
  readonly #firstOf = new Map<TestRef, Found>();
  readonly #later: Found[] = [];
  readonly #lastOf = new Map<Entry | undefined, Occurrence>();
  readonly #viewOf: (failure: Failure) => View;

  constructor(
    private readonly options: ReporterOptions,
    private readonly project: Project,
    private readonly steps: StepLocator,
  ) {
    this.#showsValues = valuesMode(options) !== 'off';
    this.#viewOf = createRedactingViewer(options, project);
  }

  /** Returns nothing for an error that a retry of its test has repeated. */
  add(incident: Incident): Found | undefined {
    try {
      return this.#group(incident, this.#read(incident));
    } catch (reason) {
      return this.#unread(incident, reason);
    }
  }

  /** All that was added so far is about to print. */
  release(): void {
    for (const { occurrence, entry } of this.#firstOf.values()) {
      const { test, asides = [] } = occurrence;
      for (const aside of test.titles.length > 0 ? asides : []) this.commonErrors.add(test, entry.fault, aside);
    }
    for (const { occurrence, entry } of this.#later.splice(0))
      this.commonErrors.addLater(occurrence.test, entry.fault, occurrence.view.failure.error);
    this.#firstOf.clear();
    this.#lastOf.clear();
  }

  #unread(incident: Incident, reason: unknown): Found {
    const { test, isWarning } = incident;
    const text = incident.original();
    if (!this.options.transform) {
      const fault = { isWarning, unread: { text, reason } };
      return { occurrence: { test, view: plainView([test], text) }, entry: { fault }, isNew: true };
    }
    const view = withheldText([test], text, reason, this.project);
    if (this.options.rewriteResults) attempt(() => incident.rewrite?.(view));
    return { occurrence: { test, view }, entry: { fault: { isWarning } }, isNew: true };
  }

  #read(incident: Incident): Failure {
    const { reported, recorded, circumstances } = incident.describe();
    // A blob report may bring values that this run is not to show.
    const values = this.#showsValues ? circumstances?.values : undefined;
    this.isOverLimit ||= values === 'over limit';
    const failure = buildFailure(
      reconcile(reported, recorded),
      { ...circumstances, values, test: incident.test },
      this.project,
    );
    return incident.locate ? incident.locate(failure) : this.steps.locate(failure);
  }

  #faultOf(view: View, isWarning: boolean | undefined): Fault {
    const key = faultKey(view, isWarning);
    const fault = this.#faultsByKey.get(key) ?? { isWarning };
    this.#faultsByKey.set(key, fault);
    return fault;
  }

  #group(incident: Incident, failure: Failure): Found | undefined {
    const key = errorKey(failure);
    const known = this.#entriesByKey.get(key);
    const last = this.#lastOf.get(known);
    const view = last?.view ?? this.#viewOf(failure);
    const test = this.#tests.get(incident.test) ?? failure.tests[0] ?? incident.test;
    this.#tests.set(incident.test, test);
    if (this.options.rewriteResults) incident.rewrite?.(view);
    if (incident.isRetried && last?.test === test) return undefined;
    const occurrence = { test, view };
    const host = incident.partOf && view.trace !== 'full' ? this.#firstOf.get(incident.partOf.test) : undefined;
    if (incident.partOf && host) {
      addAside(host.occurrence, incident.partOf.kind, view);
      return { occurrence, entry: { fault: host.entry.fault }, isNew: true, isAside: true };
    }
    const entry = known ?? { fault: this.#faultOf(view, incident.isWarning) };
    const found = { occurrence, entry, isNew: !known };
    this.#entriesByKey.set(key, entry);
    this.#lastOf.set(entry, occurrence);
    if (this.#firstOf.has(incident.test)) this.#later.push(found);
    else {
      this.#firstOf.set(incident.test, found);
      attempt(() => this.#addLogged(occurrence, incident));
    }
    return found;
  }

  #addLogged(occurrence: Occurrence, { logs = [], test }: Incident): void {
    const { name, message: own } = occurrence.view.failure.error;
    // A framework may log the very error that then fails the test, or wrap it, as in `Uncaught [TypeError: …]`.
    const isOther = ({ message }: Thrown) => !own.includes(message) && !(own && message.includes(`${name}: ${own}`));
    for (const thrown of loggedErrors(logs).filter(isOther).slice(0, MOST_LOGGED_READ)) {
      const view = this.#viewOf(buildFailure(thrown, { test }, this.project));
      if (view.error.origin) addAside(occurrence, 'logged', view);
    }
    occurrence.asides?.splice(MOST_LOGGED);
  }
}
