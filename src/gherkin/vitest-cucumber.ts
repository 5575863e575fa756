import type { Step } from './syntax.js';
import type { Failure } from '../failure/failure.js';
import type { Project } from '../source/project.js';
import { valuesOf, type Case } from './cases.js';
import { comesFrom, type Clue, type Match } from './clue.js';

const PACKAGE = '@amiceli/vitest-cucumber';
// `Scenario: adds two numbers`, or `Background:`.
const HEADING = /^[^:]+:(.*)$/;

const nameIn = (title: string | undefined) => HEADING.exec(title ?? '')?.[1]?.trim();

const squeezed = (text: string) => text.replace(/\s/g, '');

/** The library fills in the first use of each placeholder only. */
const titleOf = (step: Step, { example }: Case) =>
  valuesOf(example).reduce((title, [name, value]) => title.replace(`<${name}>`, value), step.keyword + step.text);

/** A background runs as a suite of its own, apart from the scenario. */
function partsTitled(title: string, within: Case): Match[] {
  const { backgrounds, scenario } = within;
  const parts = backgrounds
    .filter(({ keyword }) => squeezed(title) === squeezed(`${keyword}:`))
    .map((background) => ({
      steps: background.steps,
      part: { ...within, backgrounds: [background], scenario: undefined, example: undefined },
    }));
  const own = scenario?.name === nameIn(title) && scenario ? [{ steps: scenario.steps, part: within }] : [];
  return [...parts, ...own].flatMap(({ steps, part }) => steps.map((step) => ({ within: part, step })));
}

/** vitest-cucumber makes suites of a feature, rule and scenario, each titled with its keyword, and a test of a step. */
export function vitestCucumberClue(failure: Failure, project: Project): Clue | undefined {
  const titles = failure.tests[0]?.titles ?? [];
  const [parent = '', title = ''] = titles.slice(-2);
  const suites = titles.slice(0, -2).flatMap((suite) => nameIn(suite) ?? []);
  const [featureName, ruleName] = suites.slice(-2);
  if (featureName === undefined || !HEADING.test(parent) || !comesFrom(PACKAGE, failure, project)) return undefined;
  return {
    featureName,
    message: failure.error.message,
    matches: (cases) =>
      cases
        .filter(({ rule }) => rule?.name === ruleName)
        .flatMap((within) => partsTitled(parent, within))
        .filter(({ step, within }) => squeezed(titleOf(step, within)) === squeezed(title)),
    // The other steps are tests of their own, whose results this failure does not tell.
    statusOf: (step, failed) => (step === failed ? 'failed' : undefined),
  };
}
