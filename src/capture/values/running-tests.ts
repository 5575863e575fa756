/** A test as its runner knows it. The functions are asked when an assertion fails. */
export interface RunningTest {
  /** Any object that stands for the test. */
  key: object;
  isOver(): boolean;
  /** It may pass though an assertion fails: the runner will try it again, or expects it to fail. */
  mayRecover(): boolean;
}

/** The tests of one file that are running. A stall of the thread is safe only if it cannot fail any of them. */
export class RunningTests {
  /** The titles of the tests that the runner has given up on, and that may still be running. A hook's or step's is empty. */
  readonly abandoned: string[] = [];
  #tests: RunningTest[] = [];
  /** It stays set until all have ended, so that it does not matter which of them is the quickest. */
  #isCrowded = false;

  start(test: RunningTest): void {
    const others = this.#tests.filter((each) => each.key !== test.key && !each.isOver());
    const isAgain = this.#tests.some(({ key }) => key === test.key);
    this.#isCrowded = others.length > 0 || (isAgain && this.#isCrowded);
    this.#tests = [...others, test];
  }

  /** The key of the test that is running, unless several are. */
  get only(): object | undefined {
    const [test, other] = this.#tests.filter((each) => !each.isOver());
    return other ? undefined : test?.key;
  }

  /** Whether an error that reaches the running body fails its test for good, with no other test running. */
  get isFailureFinal(): boolean {
    return this.#tests.every((test) => test.isOver() || (!this.#isCrowded && !test.mayRecover()));
  }
}
