import type { Failure, TestRef } from '../failure/failure.js';
import type { StepLocator } from '../gherkin/step-locator.js';
import type { ReporterOptions } from '../options/options.js';
import { buildFailure } from '../site/build.js';
import { reconcile } from '../site/reconcile.js';
import type { Project } from '../source/project.js';
import { createViewer, type View } from '../view/view.js';
import { plainView } from './fallback.js';
import { groupKey } from './group.js';
import type { Incident } from './incident.js';

/** One error with all the tests that it failed. */
export interface Entry {
  tests: TestRef[];
  view: View;
  isWarning?: boolean;
  /** Present where reading the error threw. `view` then holds the runner's `text` and no more. */
  unread?: { text: string; fault: unknown };
}

/** Turns incidents into entries, with the tests that share an error in one. */
export class Collector {
  readonly entries: Entry[] = [];
  readonly #byKey = new Map<string, { entry: Entry; seen: Set<TestRef> }>();
  readonly #viewOf: (failure: Failure) => View;

  constructor(
    private readonly options: ReporterOptions,
    private readonly project: Project,
    private readonly steps: StepLocator,
  ) {
    this.#viewOf = createViewer(options, project);
  }

  /** Returns the entry that gained a test, if one did. */
  add(incident: Incident): Entry | undefined {
    try {
      return this.#group(incident, this.#read(incident));
    } catch (fault) {
      const [tests, text] = [[incident.test], incident.original()];
      const entry = { tests, view: plainView(tests, text), isWarning: incident.isWarning, unread: { text, fault } };
      this.entries.push(entry);
      return entry;
    }
  }

  #read(incident: Incident): Failure {
    const { reported, recorded, circumstances } = incident.describe();
    const failure = buildFailure(
      reconcile(reported, recorded),
      { ...circumstances, test: incident.test },
      this.project,
    );
    return incident.locate ? incident.locate(failure) : this.steps.locate(failure);
  }

  #group(incident: Incident, failure: Failure): Entry | undefined {
    const key = groupKey(failure);
    const group = this.#byKey.get(key) ?? {
      entry: { tests: [], view: this.#viewOf(failure), isWarning: incident.isWarning },
      seen: new Set(),
    };
    const { entry, seen } = group;
    if (this.options.rewriteResults) incident.rewrite?.(entry.view);
    if (seen.has(incident.test)) return undefined;
    if (seen.size === 0) this.entries.push(entry);
    this.#byKey.set(key, group);
    seen.add(incident.test);
    entry.tests.push(...failure.tests);
    entry.view.failure.tests = entry.tests;
    return entry;
  }
}
