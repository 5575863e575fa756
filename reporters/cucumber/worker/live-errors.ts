// Cucumber's messages carry no properties of an error, no members of an
// AggregateError, and before version 13 no causes. An AfterStep hook is given the error itself, and appears in
// no message, so other formatters see no change. Without it, as in parallel workers, the text is all there is.
import type { IFormatterOptions } from '@cucumber/cucumber';
import { describeThrown, isErrorLike, type Thrown, type Waiting } from '../../../src/capture/index.js';
import { StepWatcher } from './step-watcher.js';

const TIMEOUT = /^function timed out, ensure the promise resolves/;
const KNOWN_VERSIONS = /^1[23]\./;

interface HookParameter {
  testCaseStartedId: string;
  testStepId: string;
  error?: unknown;
}

export class LiveErrors {
  readonly #errors = new Map<string, { thrown: Thrown; waiting?: Waiting }>();
  readonly #steps = new StepWatcher();
  #hooks: unknown[] = [];

  readonly #hook = {
    options: { timeout: -1 },
    appliesToTestCase: () => true,
    getInvocationParameters: ({ hookParameter }: { hookParameter: HookParameter }) =>
      Promise.resolve({ parameters: [hookParameter], validCodeLengths: [1] }),
    code: ({ testCaseStartedId, testStepId, error }: HookParameter) => {
      const thrown = isErrorLike(error) ? describeThrown(error) : undefined;
      const waiting = this.#steps.end(TIMEOUT.test(thrown?.message ?? ''));
      if (thrown) this.#errors.set(`${testCaseStartedId} ${testStepId}`, { thrown, waiting });
    },
  };

  start(library: IFormatterOptions['supportCodeLibrary'], version: string, tracks: boolean): void {
    const hooks: unknown = library.afterTestStepHookDefinitions;
    if (!KNOWN_VERSIONS.test(version) || !Array.isArray(hooks) || !Object.isExtensible(hooks)) return;
    this.#hooks = hooks;
    this.#hooks.push(this.#hook);
    if (tracks) this.#steps.start(library.stepDefinitions);
  }

  /** A program may run Cucumber again with the same support code. */
  stop(): void {
    this.#steps.stop();
    const at = this.#hooks.indexOf(this.#hook);
    if (at >= 0) this.#hooks.splice(at, 1);
  }

  get(testCaseStartedId: string, testStepId: string): { thrown: Thrown; waiting?: Waiting } | undefined {
    return this.#errors.get(`${testCaseStartedId} ${testStepId}`);
  }
}
