// Errors from the user's code that were logged or left unhandled during several tests that failed. Such tests are one entry.
import type { FailureError, TestRef } from '../failure/failure.js';
import { loggedErrors } from '../site/logged.js';
import type { Aside } from '../view/section.js';
import type { Fault } from './collector.js';

export interface CommonError {
  aside: Aside;
  /** Each test during which it came, with the faults of that test's first error and of later ones that quote it. */
  tests: Map<TestRef, [own: Fault, ...later: Fault[]]>;
  /** The test under which it has had its report. */
  reportedUnder?: TestRef;
}

const MOST_KEPT = 1_000;

const wordsOf = ({ name, message }: { name: string; message: string }) => `${name}: ${message.split('\n', 1).join()}`;

export class CommonErrors {
  readonly #byKey = new Map<string, CommonError>();
  readonly #byTest = new Map<TestRef, CommonError[]>();
  /** The words of the errors that passing tests have logged. */
  readonly #harmless = new Set<string>();

  /** `aside` came during `test`, whose own error is of `fault`. */
  add(test: TestRef, fault: Fault, aside: Aside): void {
    const { failure, error, trace } = aside.view;
    if (aside.kind === 'sequel' || aside.isAgain || !error.origin || trace === 'full') return;
    const key = [aside.kind, wordsOf(failure.error), error.origin.file, error.origin.line].join('\0');
    if (!this.#byKey.has(key) && this.#byKey.size < MOST_KEPT) this.#byKey.set(key, { aside, tests: new Map() });
    const common = this.#byKey.get(key);
    common?.tests.set(test, [fault]);
    if (common) this.#byTest.set(test, [...(this.#byTest.get(test) ?? []), common]);
  }

  /** `test` had a further `error`, of `fault`. It joins a common error that its first line quotes. */
  addLater(test: TestRef, fault: Fault, error: FailureError): void {
    if (error.cause || error.errors) return;
    for (const { aside, tests } of this.#byTest.get(test) ?? [])
      if (wordsOf(error).includes(wordsOf(aside.view.failure.error))) tests.get(test)?.push(fault);
  }

  /** The common error under which this error of `test` is listed, if any. */
  over(test: TestRef, fault: Fault): CommonError | undefined {
    const common = this.of(test);
    return common?.tests.get(test)?.includes(fault) ? common : undefined;
  }

  passed(logs: string[]): void {
    for (const error of loggedErrors(logs)) this.#harmless.add(wordsOf(error));
  }

  /** Of those that came during `test`, the one that most failed tests share. One that a passing test has logged is none. */
  of(test: TestRef): CommonError | undefined {
    const isCommon = ({ tests, aside }: CommonError) =>
      tests.size > 1 && !this.#harmless.has(wordsOf(aside.view.failure.error));
    return (this.#byTest.get(test) ?? []).filter(isCommon).sort((a, b) => b.tests.size - a.tests.size)[0];
  }
}
