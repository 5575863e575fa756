// Playwright's `list` reporter, which is not public. Without it, Playwright adds a reporter of its own beside ours.
import { createRequire } from 'node:module';
import type { FullConfig, Suite, TestError } from '@playwright/test/reporter';
import { loadedFile } from '../../src/base/installed.js';
import { stripColors } from '../../src/base/clean-text.js';
import { attempt, read } from '../../src/base/safely.js';

export interface ListReporter {
  config: FullConfig;
  suite?: Suite;
  screen: { colors: { enabled: boolean } };
  onError(error: TestError): void;
  /** Prints the totals, and if `full`, the failures above them. */
  epilogue(full: boolean): void;
}

/** These come as errors, but tell of no fault. */
const NOTICE = /^(?:Testing stopped early after|(?:Error: )?No tests found)/;

type ListClass = new (options: object) => ListReporter;

export interface Guest {
  isQuiet: boolean;
  /** Prints the failures, and says whether it could. */
  print(list: ListReporter, errors: TestError[]): boolean;
}

/** `--list` runs nothing, and Playwright lists the tests itself. */
export const onlyLists = (options: object): boolean => read(options, '_mode') === 'list';

/** The class of the Playwright that is running. Newer versions have their whole runner in one file. */
export function loadList(): ListClass | undefined {
  const load = (pattern: RegExp): unknown =>
    attempt((): unknown => createRequire(import.meta.url)(loadedFile(pattern) ?? ''));
  const List =
    read(load(/\/playwright\/lib\/runner\/index\.js$/), 'ListReporter') ??
    read(load(/\/playwright\/lib\/reporters\/list\.js$/), 'default');
  return typeof read(read(List, 'prototype'), 'epilogue') === 'function' ? (List as ListClass) : undefined;
}

/** Playwright's progress and totals, with the guest's failures between them. */
export function hosting(List: ListClass, options: object, guest: Guest): object {
  const errors: TestError[] = [];
  // Its base class counts what happens, and prints nothing.
  const { prototype: counting } = Object.getPrototypeOf(List) as { prototype: ListReporter };
  class Host extends List {
    override onError(error: TestError): void {
      if (NOTICE.test(stripColors(error.message ?? ''))) return super.onError(error);
      errors.push(error);
      counting.onError.call(this, error);
    }

    override epilogue(): void {
      const isPrinted = guest.print(this, errors);
      if (!isPrinted) for (const error of errors) super.onError(error);
      super.epilogue(!isPrinted);
    }
  }
  for (const name of guest.isQuiet ? ['onBegin', 'onTestBegin', 'onStepBegin', 'onStepEnd', 'onTestEnd'] : [])
    Reflect.set(Host.prototype, name, read(counting, name));
  return new Host({ ...options, printFailuresInline: false });
}
