/* eslint-disable @typescript-eslint/no-explicit-any -- where the runners' own types differ, either must be accepted */

type Paint = (...text: any[]) => string;
type Tester = (...args: any[]) => boolean | undefined;

interface HintOptions {
  comment?: string | undefined;
  expectedColor?: ((text: string) => string) | undefined;
  isDirectExpectCall?: boolean | undefined;
  isNot?: boolean | undefined;
  promise?: string | undefined;
  receivedColor?: ((text: string) => string) | undefined;
  secondArgument?: string | undefined;
  secondArgumentColor?: ((text: string) => string) | undefined;
}

/** The `utils` that failsite's own matchers use. */
interface BasicUtils {
  matcherHint(name: string, received?: string, expected?: string, options?: HintOptions): string;
  printExpected(value: unknown): string;
  printReceived(value: unknown): string;
  diff(expected: unknown, actual: unknown, options?: any): string | null | undefined;
  stringify(value: unknown, maxDepth?: number, more?: any): string;
  iterableEquality: unknown;
  subsetEquality: unknown;
}

/** The least that a matcher needs as `this`. A test may build one by hand, so it never gains a required member. */
export interface MatcherContext {
  isNot?: boolean;
  /** `'resolves'`, `'rejects'` or `''`. An asymmetric matcher has none. */
  promise?: string;
  customTesters?: unknown[];
  equals(a: unknown, b: unknown, testers?: unknown[], strict?: boolean): boolean;
  utils: BasicUtils;
}

/** What only Jest has is optional. */
interface RunnerUtils extends BasicUtils {
  printWithType<Value>(name: string, value: Value, print: (value: Value) => string): string;
  /** Jest takes `(expected, received, expectedLabel, receivedLabel, expand)`, and Vitest `(received, expected, options)`. */
  printDiffOrStringify(first: unknown, second: unknown, ...rest: any[]): string | undefined;
  iterableEquality: Tester;
  subsetEquality: Tester;
  EXPECTED_COLOR: Paint;
  RECEIVED_COLOR: Paint;
  INVERTED_COLOR: Paint;
  BOLD_WEIGHT: Paint;
  DIM_COLOR: Paint;

  ensureActualIsNumber?(actual: unknown, name: string, options?: HintOptions): void;
  ensureExpectedIsNonNegativeInteger?(expected: unknown, name: string, options?: HintOptions): void;
  ensureExpectedIsNumber?(expected: unknown, name: string, options?: HintOptions): void;
  ensureNoExpected?(expected: unknown, name: string, options?: HintOptions): void;
  ensureNumbers?(actual: unknown, expected: unknown, name: string, options?: HintOptions): void;
  getLabelPrinter?(...labels: string[]): (label: string) => string;
  highlightTrailingWhitespace?(text: string): string;
  matcherErrorMessage?(hint: string, generic: string, specific?: string): string;
  pluralize?(word: string, count: number): string;
  replaceMatchedToAsymmetricMatcher?(
    expected: unknown,
    received: unknown,
    expectedCycles: unknown[],
    receivedCycles: unknown[],
  ): { replacedExpected: unknown; replacedReceived: unknown };
  SERIALIZABLE_PROPERTIES?: symbol;
  SUGGEST_TO_CONTAIN_EQUAL?: string;
}

/** All that Jest, Vitest and the expect package give a matcher as `this`. What only one of them has is optional. */
export interface MatcherThis extends MatcherContext {
  customTesters: Tester[];
  utils: RunnerUtils;
  /** The user asked for whole diffs. */
  expand?: boolean;
  assertionCalls: number;
  currentTestName?: string;
  testPath?: string;
  error?: Error;
  dontThrow?(): void;
  suppressedErrors: Error[];
  expectedAssertionsNumber?: number | null;
  isExpectingAssertions?: boolean;
  isExpectingAssertionsError?: Error | null;
  snapshotState?: any;

  // Jest's.
  currentConcurrentTestName?(): string | undefined;
  currentTestIdentity?(): object | undefined;
  expectedAssertionsNumberError?: Error;
  numPassingAsserts?: number;
  testFailing?: boolean;

  // Vitest's.
  assertion?: any;
  environment?: string;
  expectedAssertionsNumberErrorGen?: (() => Error) | null;
  poll?: boolean;
  soft?: boolean;
  task?: any;
}
