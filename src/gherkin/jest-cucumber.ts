import type { Failure } from '../failure/failure.js';
import { exampleFor, fillIn, stepsOf, type Case } from './cases.js';
import type { Clue } from './clue.js';

// What jest-cucumber puts before an error's message. Jest indents it when it rewrites an error of node:assert.
const PREAMBLE = /Failing step: "(.*)"\n *\n *Step arguments: .*\n *\n *Error: /;

/** A title is the scenario's name in any case, or holds it where `scenarioNameTemplate` is set. */
function casesTitled(title: string, cases: Case[]): Case[] {
  const wanted = title.toLowerCase();
  const nameOf = ({ scenario, example }: Case) => fillIn(scenario?.name ?? '', example).toLowerCase();
  const exact = cases.filter((each) => nameOf(each) === wanted);
  return exact.length > 0 ? exact : cases.filter((each) => wanted.includes(nameOf(each)));
}

/** jest-cucumber makes a suite of a feature and a test of a scenario, and names the step in the message. */
export function jestCucumberClue({ tests, error }: Failure): Clue | undefined {
  const [featureName, title] = tests[0]?.titles.slice(-2) ?? [];
  const [preamble, text] = PREAMBLE.exec(error.message) ?? [];
  if (featureName === undefined || title === undefined || !preamble) return undefined;
  return {
    featureName,
    message: error.message.replace(preamble, ''),
    matches: (cases) =>
      casesTitled(title, cases).flatMap((within) =>
        stepsOf(within)
          .filter((step) => fillIn(step.text, exampleFor(step, within)) === text)
          .map((step) => ({ within, step })),
      ),
    statusOf: (step, failed) =>
      step === failed ? 'failed' : step.location.line < failed.location.line ? 'passed' : 'skipped',
  };
}
