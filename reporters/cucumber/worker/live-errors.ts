// The one use of Cucumber's internals. Its messages carry no properties of an error, no members of an
// AggregateError, and before version 13 no causes. An AfterStep hook is given the error itself, and appears in
// no message, so other formatters see no change. Without it, as in parallel workers, the text is all there is.
import type { IFormatterOptions } from '@cucumber/cucumber';
import { describeThrown, isErrorLike, type Thrown } from '../../../src/capture/index.js';

const KNOWN_VERSIONS = /^1[23]\./;

interface HookParameter {
  testCaseStartedId: string;
  testStepId: string;
  error?: unknown;
}

export class LiveErrors {
  readonly #errors = new Map<string, Thrown>();
  #hooks: unknown[] = [];

  readonly #hook = {
    options: { timeout: -1 },
    appliesToTestCase: () => true,
    getInvocationParameters: ({ hookParameter }: { hookParameter: HookParameter }) =>
      Promise.resolve({ parameters: [hookParameter], validCodeLengths: [1] }),
    code: ({ testCaseStartedId, testStepId, error }: HookParameter) => {
      if (isErrorLike(error)) this.#errors.set(`${testCaseStartedId} ${testStepId}`, describeThrown(error));
    },
  };

  start(library: IFormatterOptions['supportCodeLibrary'], version = ''): void {
    const hooks: unknown = library.afterTestStepHookDefinitions;
    if (!KNOWN_VERSIONS.test(version) || !Array.isArray(hooks) || !Object.isExtensible(hooks)) return;
    this.#hooks = hooks;
    this.#hooks.push(this.#hook);
  }

  /** A program may run Cucumber again with the same support code. */
  stop(): void {
    const at = this.#hooks.indexOf(this.#hook);
    if (at >= 0) this.#hooks.splice(at, 1);
  }

  get(testCaseStartedId: string, testStepId: string): Thrown | undefined {
    return this.#errors.get(`${testCaseStartedId} ${testStepId}`);
  }
}
