// Cucumber's messages carry no properties of an error, no members of an
// AggregateError, and before version 13 no causes. An AfterStep hook is given the error itself, and appears in
// no message, so other formatters see no change. Without it, as in parallel workers, the text is all there is.
import type { IFormatterOptions } from '@cucumber/cucumber';
import {
  Assertions,
  currentFormatter,
  describeThrown,
  isErrorLike,
  type Readout,
  type Thrown,
  type ValuesMode,
  type Waiting,
} from '../../../src/capture/index.js';
import { StepWatcher } from './step-watcher.js';

const TIMEOUT = /^function timed out, ensure the promise resolves/;
const KNOWN_VERSIONS = /^1[23]\./;

interface HookParameter {
  testCaseStartedId: string;
  testStepId: string;
  error?: unknown;
}

interface LiveError {
  thrown: Thrown;
  waiting?: Waiting;
  values?: Readout;
}

/** What to note beside the errors themselves. */
export interface Noting {
  tracks: boolean;
  values: ValuesMode;
  /** The path of the built reader of values. */
  readerFile: () => string;
}

export class LiveErrors {
  readonly #errors = new Map<string, LiveError>();
  readonly #steps = new StepWatcher();
  #hooks: unknown[] = [];
  #assertions?: Assertions;

  readonly #hook = {
    options: { timeout: -1 },
    appliesToTestCase: () => true,
    getInvocationParameters: ({ hookParameter }: { hookParameter: HookParameter }) =>
      Promise.resolve({ parameters: [hookParameter], validCodeLengths: [1] }),
    code: ({ testCaseStartedId, testStepId, error }: HookParameter) => {
      const thrown = isErrorLike(error) ? describeThrown(error) : undefined;
      const waiting = this.#steps.end(TIMEOUT.test(thrown?.message ?? ''));
      const values = this.#assertions?.claim(error);
      if (thrown) this.#errors.set(`${testCaseStartedId} ${testStepId}`, { thrown, waiting, values });
    },
  };

  start(
    library: IFormatterOptions['supportCodeLibrary'],
    version: string,
    { tracks, values, readerFile }: Noting,
  ): void {
    const hooks: unknown = library.afterTestStepHookDefinitions;
    if (!KNOWN_VERSIONS.test(version) || !Array.isArray(hooks) || !Object.isExtensible(hooks)) return;
    this.#hooks = hooks;
    this.#hooks.push(this.#hook);
    if (tracks) this.#steps.start(library.stepDefinitions);
    this.#assertions = new Assertions({ globals: globalThis, formatter: currentFormatter(), readerFile, mode: values });
  }

  /** A scenario of that feature file starts. */
  enter(uri: string): void {
    this.#assertions?.enter(uri);
  }

  /** A program may run Cucumber again with the same support code. */
  stop(): void {
    this.#steps.stop();
    this.#assertions?.leave();
    const at = this.#hooks.indexOf(this.#hook);
    if (at >= 0) this.#hooks.splice(at, 1);
  }

  get(testCaseStartedId: string, testStepId: string): LiveError | undefined {
    return this.#errors.get(`${testCaseStartedId} ${testStepId}`);
  }
}
