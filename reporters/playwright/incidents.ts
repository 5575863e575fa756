import type { TestCase, TestError, TestResult, TestStep } from '@playwright/test/reporter';
import { stripColors } from '../../src/base/clean-text.js';
import type { Attachment, TestRef } from '../../src/failure/failure.js';
import type { Thrown } from '../../src/failure/thrown.js';
import { originalText, thrownFromText, type Incident, type Rerun } from '../../src/report/index.js';
import { stackLine } from '../../src/stack/frame.js';

interface Manner {
  isWarning: boolean;
  /** Playwright prints no logs, so a report must not either. */
  isQuiet: boolean;
}

const TIMEOUT = /^(?:Test|"\w+" hook|Fixture ".*") timeout of (\d+)ms exceeded/;
const LONGEST_TEXT = 10_000;

function thrownOf({ message, value, stack, location, cause }: TestError): Thrown {
  const text = stack ?? message ?? value ?? '';
  const whole = message && !text.includes(message.trimEnd().slice(-100)) ? `${message}\n${text}` : text;
  const located = location && !/\n {4}at /.test(whole) ? `${whole}\n${stackLine(location)}` : whole;
  return { ...thrownFromText(located), cause: cause && thrownOf(cause) };
}

/** The steps that `isIt` picks, each within the one before. They end where it picks none, or several. */
function stepsTo(steps: TestStep[], isIt: (step: TestStep) => boolean): TestStep[] {
  const [only, other] = steps.filter(isIt);
  return only && !other ? [only, ...stepsTo(only.steps, isIt)] : [];
}

/** The steps in which `error` came. For a timeout, those that were cut short. Another step's error may have been caught. */
function stepsOf({ message, stack }: TestError, { steps }: TestResult, isTimeout: boolean): TestStep[] {
  const within = (isIt: (step: TestStep) => boolean) =>
    function has(step: TestStep): boolean {
      return isIt(step) || step.steps.some(has);
    };
  const isAlike = ({ error, duration }: TestStep) =>
    (!!message && error?.message === message) || (isTimeout && duration < 0);
  const hasSame = within((step) => !isTimeout && isAlike(step) && step.error?.stack === stack);
  return stepsTo(steps, steps.some(hasSame) ? hasSame : within(isAlike));
}

function stepNotes(steps: TestStep[]): string[] {
  const named = steps.flatMap(({ category, title }) => (/^(?:test\.step|hook|fixture)$/.test(category) ? title : []));
  return named.length > 0 ? [`In the step: ${named.join(' › ')}`] : [];
}

function attachmentNotes({ attachments, retry }: TestResult, rerun: Rerun): string[] {
  const { project } = rerun;
  return attachments.flatMap(({ name, path }) => {
    if (!path || name.startsWith('_')) return [];
    const command =
      name === 'trace' && rerun.command('playwright', '@playwright/test', [['show-trace', rerun.path(path)]]);
    return `${name}${retry > 0 ? ` (attempt ${retry + 1})` : ''}: ${command || project.relative(project.resolve(path))}`;
  });
}

const textsIn = ({ attachments }: TestResult): Attachment[] =>
  attachments.flatMap(({ name, contentType, body }) =>
    body && contentType.startsWith('text/') && !name.startsWith('_')
      ? { mediaType: contentType, fileName: name, text: body.toString().slice(0, LONGEST_TEXT) }
      : [],
  );

export const logsIn = ({ stdout, stderr }: TestResult): string[] => [...stdout, ...stderr].map(String);

function errorsOf({ status, errors }: TestResult, { expectedStatus }: TestCase): TestError[] {
  if (status === 'passed' && expectedStatus === 'failed') return [{ message: 'Expected to fail, but passed.' }];
  return status === 'interrupted' ? [{ message: 'Test was interrupted.' }, ...errors] : errors;
}

/** The attempts at `test` that failed, with those that did so alike in one list. */
function alikeAttempts(test: TestCase): [TestResult, ...TestResult[]][] {
  const groups = new Map<string, [TestResult, ...TestResult[]]>();
  for (const result of test.results.filter((each) => errorsOf(each, test).length > 0)) {
    // A call log counts its tries, which differ from one attempt to the next.
    const key = JSON.stringify(
      errorsOf(result, test).map(({ stack, message, value }) =>
        (stack ?? message ?? value)?.replace(/\nCall log:[^]*?(?=\n {4}at |$)/, ''),
      ),
    );
    if (!groups.get(key)?.push(result)) groups.set(key, [result]);
  }
  return [...groups.values()];
}

function attemptNotes(test: TestCase, alike: TestResult[]): string[] {
  const { length } = test.results;
  const numbers = alike.map(({ retry }) => retry + 1).join(', ');
  if (test.outcome() === 'flaky') return [`Flaky: attempt ${numbers} failed, and attempt ${length} passed.`];
  if (length === 1) return [];
  return [
    alike.length === length
      ? `All ${length} attempts failed in this way.`
      : `This is the error of attempt ${numbers} of ${length}.`,
  ];
}

/** The file that was run. A function in another may have declared the test. */
export function refOf(test: TestCase): TestRef {
  const [, project, , ...titles] = test.titlePath();
  let suite = test.parent;
  while (suite.parent && suite.type !== 'file') suite = suite.parent;
  return { file: suite.location?.file ?? test.location.file, titles, project: project || undefined };
}

export function incidentsOf(test: TestCase, ref: TestRef, rerun: Rerun, { isWarning, isQuiet }: Manner): Incident[] {
  return alikeAttempts(test).flatMap((alike) => {
    const [result] = alike;
    const all = errorsOf(result, test);
    const timeout = all.find(
      ({ message = '', stack = '' }) => TIMEOUT.test(stripColors(message)) && !stack.includes('\n    at '),
    );
    const [, limit] = TIMEOUT.exec(stripColors(timeout?.message ?? '')) ?? [];
    // The action that was cut short has an error of its own, with the line and the call log.
    const errors = timeout && all.length > 1 ? all.filter((error) => error !== timeout) : all;
    const notes = [
      ...(timeout && errors !== all ? [stripColors(timeout.message ?? '')] : []),
      ...attemptNotes(test, alike),
      ...alike.flatMap((each) => attachmentNotes(each, rerun)),
    ];
    const attachments = textsIn(result);
    return errors.map((error, at): Incident => {
      const thrown = thrownOf(error);
      const steps = stepsOf(error, result, error === timeout);
      // For an error with no frames, such as a timeout, the lines at which its steps began stand in.
      const hasFrames = thrown.stack?.includes('\n    at ');
      const around = steps.slice(0, steps.findIndex(({ category }) => category === 'test.step') + 1);
      const starts = (hasFrames ? [] : error === timeout ? steps : around).flatMap(({ location }) => location ?? []);
      const stack = [thrown.stack, ...starts.reverse().map(stackLine)].join('\n');
      const reported = { ...thrown, stack };
      const { file, line, column } = test.location;
      const circumstances = {
        declaration: file === ref.file ? { line, column } : undefined,
        timeoutMs: error === timeout ? Number(limit) : undefined,
        notes: [...stepNotes(steps), ...(at === errors.length - 1 ? notes : [])],
      };
      return {
        test: ref,
        isWarning,
        logs: isQuiet ? undefined : logsIn(result),
        original: () => originalText(thrown),
        describe: () => ({ reported, circumstances }),
        locate: (failure) =>
          at === errors.length - 1 && attachments.length > 0 ? { ...failure, attachments } : failure,
      };
    });
  });
}

/** An error outside any test, such as that of a file which does not load. */
export function fatalIncident(error: TestError): Incident {
  const [reported, file] = [thrownOf(error), error.location?.file];
  return {
    test: { file, titles: [] },
    original: () => originalText(reported),
    describe: () => ({ reported, circumstances: { atLoad: !!file } }),
  };
}
