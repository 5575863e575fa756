import path from 'node:path';
import { buildFailure, type Circumstances } from '../site/build.js';
import type { Failure, TestRef } from '../failure/failure.js';
import { UNMAPPED_ADVICE, unmappedIn } from '../site/fit.js';
import { groupKey } from './group.js';
import { reconcile } from '../site/reconcile.js';
import { describeThrown, type Thrown } from '../capture/describe.js';
import { createViewer, hiddenCount, type View } from '../view/view.js';
import { StepLocator } from '../gherkin/step-locator.js';
import { environment } from '../base/host.js';
import type { ReporterOptions } from '../options/options.js';
import { Project } from '../source/project.js';
import { renderAnnotation } from '../render/annotation.js';
import { cleanText, oneLine } from '../base/clean-text.js';
import { renderHiddenCount, renderRerun, type Rerun } from '../render/closing.js';
import { renderCompact, renderLegend } from '../render/compact.js';
import { renderJson } from '../render/json.js';
import { headline } from '../render/message.js';
import { renderDetails } from '../render/scenario.js';
import { createStyle, indent, paragraphs, placeOf, type Style } from '../render/style.js';
import { renderHeader } from '../render/text.js';
import { originalText, warningFor } from './fallback.js';
import { guarded, wantsAnnotations } from './github.js';
import { writeAtomically } from './write-file.js';

/** What is known of one error. The report chooses between the two accounts of it. */
export interface Readings {
  /** The error as the runner reports it. */
  reported: Thrown;
  /** Our snapshot from the test process, if there is one. */
  recorded?: Thrown;
  circumstances?: Omit<Circumstances, 'test'>;
}

/** One error of one test, as a runner's adapter hands it over. */
export interface Incident {
  test: TestRef;
  /** Reads the runner's data. It is called where a throw is caught, so a fault in it loses no failure. */
  describe(): Readings;
  /** The error did not fail the run, so it is headed `WARN`. */
  isWarning?: boolean;
  /** Corrects the failure, for a runner that knows the site better than the stack does. */
  locate?(failure: Failure): Failure;
  /** The runner's own text for the error. */
  original(): string;
  /** Called with the result under `rewriteResults`. */
  rewrite?(view: View): void;
}

export interface ReportSettings {
  options: ReporterOptions;
  root: string;
  /** The working directory as the run began, if that may be another. */
  cwd?: string;
  colors: boolean;
  /** The quoted command that runs these tests, which share an error, again. */
  command(tests: TestRef[]): string | undefined;
}

/** One error with all the tests that it failed. */
export interface Entry {
  tests: TestRef[];
  view: View;
  /** The runner's own text, where formatting failed and `view` holds no more than that. */
  original?: string;
  isWarning?: boolean;
  /** How many of `tests` have been printed. */
  printed: number;
}

/** The failures of one run: collects and groups them, and gives every form of output. */
export class Report {
  readonly project: Project;
  readonly style: Style;
  readonly entries: Entry[] = [];
  readonly #settings: ReportSettings;
  readonly #viewOf: (failure: Failure) => View;
  readonly #steps: StepLocator;
  readonly #byKey = new Map<string, { entry: Entry; seen: Set<TestRef> }>();
  readonly #unprinted = new Set<Entry>();
  #warning?: string;
  #warned = false;

  constructor(settings: ReportSettings) {
    this.#settings = settings;
    this.project = new Project(settings.root, settings.cwd);
    this.style = createStyle(settings.options, this.project, settings.colors && !settings.options.compact);
    this.#viewOf = createViewer(settings.options, this.project);
    this.#steps = new StepLocator(this.project, settings.options.features);
  }

  #build(incident: Incident): Failure {
    const { reported, recorded, circumstances } = incident.describe();
    const thrown = reconcile(reported, recorded);
    const failure = buildFailure(thrown, { ...circumstances, test: incident.test }, this.project);
    return incident.locate ? incident.locate(failure) : this.#steps.locate(failure);
  }

  /** Pass the same `test` object for each error of one test, so that a retried error counts once. */
  add(incident: Incident): void {
    try {
      const failure = this.#build(incident);
      const key = groupKey(failure);
      const group = this.#byKey.get(key) ?? {
        entry: { tests: [], view: this.#viewOf(failure), isWarning: incident.isWarning, printed: 0 },
        seen: new Set(),
      };
      const { entry, seen } = group;
      if (this.#settings.options.rewriteResults) incident.rewrite?.(entry.view);
      if (seen.has(incident.test)) return;
      if (seen.size === 0) this.entries.push(entry);
      this.#byKey.set(key, group);
      seen.add(incident.test);
      entry.tests.push(...failure.tests);
      entry.view.failure.tests = entry.tests;
      this.#unprinted.add(entry);
    } catch (fault) {
      this.#addOriginal(incident, fault);
    }
  }

  #addOriginal(incident: Incident, fault: unknown): void {
    this.#warning ??= warningFor(fault);
    const original = incident.original();
    const tests = [incident.test];
    const error = { name: '', message: original.trim(), frames: [], trimmed: [] };
    const failure: Failure = { tests, error, notes: [] };
    const view: View = { failure, trace: 'none', error: { ...error, entries: [], hidden: [] }, foreign: false };
    const entry = { tests, view, original, isWarning: incident.isWarning, printed: 0 };
    this.entries.push(entry);
    this.#unprinted.add(entry);
  }

  #render({ view, tests, printed, original }: Entry): string[] {
    const { style } = this;
    const header = () => renderHeader(tests.slice(printed), style);
    const asWritten = (text: string) =>
      paragraphs(header(), indent(cleanText(text, style.colors.isColorSupported).trimEnd().split('\n')));
    if (original !== undefined) return asWritten(original);
    if (printed > 0) {
      const place = view.focus ? `, at ${placeOf(view.focus, style)}` : '';
      return [...header(), `  The same error as above${place}: ${headline(view.error)}`];
    }
    try {
      if (this.#settings.options.compact) return renderCompact(view, style);
      return paragraphs(header(), indent(renderDetails(view, style)));
    } catch (fault) {
      this.#warning ??= warningFor(fault);
      return asWritten(originalText(view.failure.error));
    }
  }

  /** The text of the failures added since the last call; empty if there are none. */
  flush(): string {
    const blocks = [...this.#unprinted].map((entry) => {
      const lines = this.#render(entry);
      entry.printed = entry.tests.length;
      const text = lines.join('\n');
      return entry.isWarning ? text.replace('FAIL', 'WARN') : text;
    });
    this.#unprinted.clear();
    if (this.#warning && !this.#warned) blocks.push(this.style.colors.yellow(this.#warning));
    this.#warned = this.#warning !== undefined;
    const compact = this.#settings.options.compact;
    return guarded(blocks.join(compact ? '\n' : '\n\n') + (blocks.length > 0 && !compact ? '\n' : ''));
  }

  #rerun({ view, tests }: Entry): Rerun {
    const file = tests[0]?.file;
    const place = view.focus ? placeOf(view.focus, this.style) : oneLine(file ? this.project.relative(file) : '-');
    const rerun = this.#steps.testsToRerun(view.failure);
    return {
      place,
      headline: headline(view.error),
      // A stray error needs the tests around it too.
      command: this.#settings.command(view.failure.isStray ? rerun.map((test) => ({ ...test, titles: [] })) : rerun),
    };
  }

  /** The `Rerun` list, the count of hidden frames, and any `hints`. */
  closing(given: string[] = []): string {
    const views = this.entries.map(({ view }) => view);
    const isUnmapped = views.some(({ failure }) => unmappedIn(failure.error).length > 0);
    const hints = [...given, ...(isUnmapped ? [UNMAPPED_ADVICE] : [])];
    if (this.#settings.options.compact) return [...renderLegend(views), ...hints].join('\n');
    const hidden = views.reduce((sum, view) => sum + (view.trace === 'none' ? 0 : hiddenCount(view.error)), 0);
    const lines = paragraphs(
      renderRerun(
        this.entries.map((entry) => this.#rerun(entry)),
        this.style,
      ),
      [...renderHiddenCount(hidden, this.style), ...hints.map(this.style.colors.yellow)],
    );
    return guarded(lines.join('\n'));
  }

  /** The tests whose line only the test process could have told. */
  testsWithoutLine(): TestRef[] {
    return this.entries.flatMap(({ view: { failure }, original }) => {
      const hasLine = failure.siteKind !== undefined && failure.siteKind !== 'declaration';
      return hasLine || original !== undefined ? [] : failure.tests.filter(({ titles }) => titles.length > 0);
    });
  }

  get annotates(): boolean {
    return wantsAnnotations(this.#settings.options);
  }

  /** One workflow command per failure, where annotations are on. */
  annotations(): string {
    if (!this.annotates) return '';
    const plain = createStyle(this.#settings.options, this.project, false);
    const workspace = new Project(environment('GITHUB_WORKSPACE') ?? this.project.root).root;
    return this.entries
      .map(({ view, isWarning }) => renderAnnotation(view, plain, workspace, isWarning ? 'warning' : 'error'))
      .join('\n');
  }

  /** Writes the JSON that `outputFile` asks for, also for a run with no failure. */
  writeOutputFile(): void {
    const { outputFile } = this.#settings.options;
    if (outputFile)
      writeAtomically(path.resolve(this.project.root, outputFile), renderJson(this.entries, this.project));
  }
}

/** Runs a step that is no part of any failure's text. If it throws, `warn` is told and the run goes on. */
export function guard(step: string, warn: (text: string) => void, action: () => void): void {
  try {
    action();
  } catch (fault) {
    warn(guarded(`failsite: could not ${step}: ${headline(describeThrown(fault))}`));
  }
}
