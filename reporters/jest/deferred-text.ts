// Where worker/spare.ts has kept Jest from formatting a file's failures, `failureMessage` is formatted when it is read.
import type { Config, TestResult } from '@jest/reporters';
import { DEFERRED } from './worker/channel-format.js';

export type FormatErrors = (
  results: TestResult['testResults'],
  config: Config.ProjectConfig,
  globalConfig: Config.GlobalConfig,
  path: string,
) => string | null;

const KEY = 'failureMessage';

/** Whether reading the result's text would format it. Such a text prints every line of each error's message. */
export const isDeferred = (result: TestResult): boolean => !!Object.getOwnPropertyDescriptor(result, KEY)?.get;

export const hasText = (result: TestResult | undefined): boolean =>
  !!result && (isDeferred(result) || !!result.failureMessage);

/** Puts Jest's own text, which `format` makes, in place of the mark. */
export function deferText(result: TestResult, format: () => string | null): void {
  const marked = isDeferred(result) ? undefined : result.failureMessage;
  if (!marked?.startsWith(DEFERRED)) return;
  const set = (value: unknown) => Object.defineProperty(result, KEY, { value, writable: true });
  // What follows the mark is the text of the errors outside any test.
  const get = () => set(`${format()}${marked.slice(DEFERRED.length)}`).failureMessage;
  Object.defineProperty(result, KEY, { get, set });
  if (marked !== DEFERRED) get();
}
