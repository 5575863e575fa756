import type { Failure, Scenario } from '../failure/failure.js';
import { describeThrown } from '../failure/describe.js';
import { readText } from '../base/host.js';
import { remembering } from '../base/remembering.js';
import type { ReporterOptions } from '../options/options.js';
import type { Project } from '../source/project.js';
import { headline } from '../render/message.js';
import { isOwnCode } from '../stack/frame.js';
import { atStep } from './at-step.js';
import { casesOf, type Case } from './cases.js';
import type { Clue, Match } from './clue.js';
import { findFeatures } from './find-features.js';
import { jestCucumberClue } from './jest-cucumber.js';
import { parseFeature } from './parse-feature.js';
import { vitestCucumberClue } from './vitest-cucumber.js';

/** The one step that all `matches` are, with as much of its case as they agree on. */
function agreedMatch(matches: Match[]): Match | undefined {
  const [first] = matches;
  if (!first || matches.some(({ step }) => step !== first.step)) return undefined;
  const agreed = <Key extends keyof Case>(key: Key) =>
    matches.every(({ within }) => within[key] === first.within[key]) ? first.within[key] : undefined;
  const backgrounds = first.within.backgrounds.filter((background) =>
    matches.every(({ within }) => within.backgrounds.includes(background)),
  );
  const within = {
    ...first.within,
    backgrounds,
    rule: agreed('rule'),
    scenario: agreed('scenario'),
    example: agreed('example'),
  };
  return { step: first.step, within };
}

/** Steps that several test files share are in no test's body, but the library calls them directly. */
function definitionOf({ site, siteKind, error }: Failure): Scenario['definition'] {
  if (site && siteKind && siteKind !== 'declaration') return { site, siteKind };
  const outermost = error.frames.findLast(isOwnCode);
  return outermost && { site: outermost, siteKind: 'stack' };
}

/** Finds the feature file's line for failures of jest-cucumber and vitest-cucumber. It reads nothing before one comes. */
export class StepLocator {
  readonly #project: Project;
  readonly #globs: ReporterOptions['features'];
  #texts?: Map<string, string>;

  constructor(project: Project, globs: ReporterOptions['features']) {
    this.#project = project;
    this.#globs = globs;
  }

  #readFiles(): Map<string, string> {
    const files = findFeatures(this.#project.root, this.#globs).map(this.#project.resolve);
    return new Map(files.map((file) => [file, readText(file) ?? '']));
  }

  readonly #casesOf = remembering((featureName) =>
    [...(this.#texts ??= this.#readFiles())].flatMap(([file, text]) => {
      const feature = text.includes(featureName) ? parseFeature(text) : undefined;
      return feature?.name === featureName ? casesOf(feature, file) : [];
    }),
  );

  #follow(clue: Clue, failure: Failure): Failure {
    const match = agreedMatch(clue.matches(this.#casesOf(clue.featureName)));
    if (!match) return failure;
    const { error } = failure;
    return atStep(
      { ...failure, error: { ...error, message: clue.message } },
      {
        ...match,
        statusOf: (step) => clue.statusOf(step, match.step),
        definition: definitionOf(failure),
      },
    );
  }

  /** A step of vitest-cucumber needs the steps before it, so its whole file must run for `failure` to happen again. */
  needsWholeFile(failure: Failure): boolean {
    return !!vitestCucumberClue(failure, this.#project);
  }

  /** `failure` at its step; unchanged unless exactly one line of one feature file fits. */
  locate(failure: Failure): Failure {
    const clue = jestCucumberClue(failure, this.#project) ?? vitestCucumberClue(failure, this.#project);
    try {
      return clue ? this.#follow(clue, failure) : failure;
    } catch (fault) {
      const note = `The feature files could not be read: ${headline(describeThrown(fault))}`;
      return { ...failure, notes: [...failure.notes, note] };
    }
  }
}
