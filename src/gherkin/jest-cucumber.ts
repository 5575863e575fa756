import type { Failure } from '../failure/failure.js';
import type { Project } from '../source/project.js';
import { exampleFor, fillIn, stepsOf, type Case } from './cases.js';
import { comesFrom, type Clue } from './clue.js';
import { stepPatternAt, type StepTest } from './step-pattern.js';

// What jest-cucumber puts before an error's message. Jest indents it when it rewrites an error of node:assert.
const PREAMBLE = /Failing step: "(.*)"\n *\n *Step arguments: .*\n *\n *Error: /;

/** A title is the scenario's name in any case, or holds it where `scenarioNameTemplate` is set. */
function casesTitled(title: string, cases: Case[]): Case[] {
  const wanted = title.toLowerCase();
  const nameOf = ({ scenario, example }: Case) => fillIn(scenario?.name ?? '', example).toLowerCase();
  const exact = cases.filter((each) => nameOf(each) === wanted);
  return exact.length > 0 ? exact : cases.filter((each) => wanted.includes(nameOf(each)));
}

/** The message names the step, unless Jest wrote its own, as for node:assert. Then the definition's pattern does. */
function stepTestOf(failure: Failure, project: Project): StepTest | undefined {
  const [, named] = PREAMBLE.exec(failure.error.message) ?? [];
  if (named !== undefined) return (text) => text === named;
  return comesFrom('jest-cucumber', failure, project) ? stepPatternAt(failure.error.frames, project) : undefined;
}

/** jest-cucumber makes a suite of a feature and a test of a scenario. */
export function jestCucumberClue(failure: Failure, project: Project): Clue | undefined {
  const { tests, error } = failure;
  const [featureName, title] = tests[0]?.titles.slice(-2) ?? [];
  if (featureName === undefined || title === undefined) return undefined;
  const isStep = stepTestOf(failure, project);
  if (!isStep) return undefined;
  return {
    featureName,
    message: error.message.replace(PREAMBLE, ''),
    matches: (cases) =>
      casesTitled(title, cases).flatMap((within) =>
        stepsOf(within)
          .filter((step) => isStep(fillIn(step.text, exampleFor(step, within))))
          .map((step) => ({ within, step })),
      ),
    statusOf: (step, failed) =>
      step === failed ? 'failed' : step.location.line < failed.location.line ? 'passed' : 'skipped',
  };
}
