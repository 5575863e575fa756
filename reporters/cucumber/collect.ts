import type { Failure } from '../../src/failure/failure.js';
import { casesOf, type Case } from '../../src/gherkin/index.js';
import type { Incident, Project, Report } from '../../src/report/index.js';
import { normalizePath, resolvePath } from '../../src/stack/paths.js';
import { readAttachment } from './attachments.js';
import { hookIncident, hookTitle } from './hook-incident.js';
import { statusOf, type Attempt, type Run } from './run.js';
import { incidentsOf } from './step-incidents.js';

export interface Reports {
  failures: Report;
  /** What went wrong without failing the run. */
  warnings: Report;
}

const wentWell = ({ worstTestStepResult }: Attempt) => ['passed', 'skipped'].includes(statusOf(worstTestStepResult));

/** Looks up an attempt's case by the last of its AST nodes: the Examples row, or else the scenario. */
function caseOf({ gherkinDocument: { feature }, pickle }: Attempt, project: Project): Case | undefined {
  const file = project.resolve(resolvePath(project.root, normalizePath(pickle.uri)));
  const isRun = ({ example, scenario }: Case) => (example?.row ?? scenario)?.id === pickle.astNodeIds.at(-1);
  return feature && casesOf(feature, file).find(isRun);
}

function withExtras(incident: Incident, notes: string[], attachments: () => Failure['attachments']): Incident {
  const locate = (failure: Failure) => {
    const located = incident.locate?.(failure) ?? failure;
    return { ...located, notes: [...located.notes, ...notes], attachments: attachments() };
  };
  return { ...incident, locate };
}

function attachmentsOf({ testCase, stepAttachments }: Attempt, { cucumber }: Run): Failure['attachments'] {
  const { includeAttachments, printAttachments } = cucumber.parsedArgvOptions;
  if ((includeAttachments ?? printAttachments) === false) return undefined;
  const attachments = testCase.testSteps.flatMap(({ id }) => stepAttachments[id] ?? []).map(readAttachment);
  return attachments.length > 0 ? attachments : undefined;
}

function retryNotes(attempts: Attempt[]): string[] {
  if (attempts.length === 1) return [];
  return [attempts.some(wentWell) ? `Passed on attempt ${attempts.length}.` : `Tried ${attempts.length} times.`];
}

/** Adds all that went wrong in `run` to the reports, in the order of the feature files. */
export function collect(run: Run, success: boolean, { failures, warnings }: Reports): void {
  const { project } = failures;
  const troubled = run.scenarios().flatMap((attempts) => {
    const first = attempts.find((attempt) => !wentWell(attempt));
    if (!first) return [];
    const within = caseOf(first, project);
    const line = (within?.example?.row ?? within?.scenario)?.location.line ?? 0;
    return { attempts, within, name: first.pickle.name, uri: normalizePath(first.pickle.uri), line };
  });
  troubled.sort((a, b) => a.uri.localeCompare(b.uri, 'en') || a.line - b.line);

  for (const { attempts, within, name, uri, line } of troubled) {
    const titles = [within?.feature.name, within?.rule?.name, name].flatMap((title) => title || []);
    const test = { file: resolvePath(project.root, uri), titles, line };
    // A run succeeds with pending steps under --no-strict, and with undefined ones under --dry-run.
    const isWarning = success || attempts.some(wentWell);
    for (const attempt of attempts) {
      incidentsOf(attempt, { run, project, test, within }).forEach((incident, at) => {
        (isWarning ? warnings : failures).add(
          withExtras({ ...incident, isWarning, isRetried: attempts.length > 1 }, retryNotes(attempts), () =>
            at === 0 ? attachmentsOf(attempt, run) : undefined,
          ),
        );
      });
    }
  }
  for (const { hook, result } of run.failedHooks) {
    failures.add(hookIncident({ titles: [hookTitle(hook)] }, hook, result, project));
  }
}
