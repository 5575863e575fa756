import type { Config, DefaultReporter, TestResult } from '@jest/reporters';
import { cleanText, guarded } from '../../src/base/clean-text.js';

/** Decides what a reporter of Jest's prints for a file. */
export interface Presenter {
  /** Our text for the file's failures. */
  textFor(result: TestResult): string;
  /** Whether Jest's own line for the file says anything that our headers do not. */
  needsHeader(result: TestResult, config: Config.ProjectConfig): boolean;
  /** Our text for what a file's tests logged; `undefined` leaves it to Jest. */
  consoleText(entries: NonNullable<TestResult['console']>, config: Config.ProjectConfig): string | undefined;
}

const CONSOLE_BLOCK = /^ {2}[^\n]{0,20}Console\n\n/;

/** Each report has a `FAIL` line of its own, so the file's line, above its logs or its list of tests, is marked as Vitest's is. */
const FAIL_BADGE = /^(?:\x1b\[\d+m)* ?FAIL ?(?:\x1b\[\d+m)* (?:(\x1b\[2m)?\.[\\/])?/;

/** A subclass of one of Jest's progress reporters, which prints our text for each file's failures and logs. */
export function presenting(Base: typeof DefaultReporter, presenter: Presenter): typeof DefaultReporter {
  let logged: string | undefined;
  let hasReports = false;
  return class extends Base {
    override printTestFileHeader(path: string, config: Config.ProjectConfig, result: TestResult): void {
      if (!presenter.needsHeader(result, config)) return;
      logged = result.console && presenter.consoleText(result.console, config);
      hasReports = presenter.textFor(result) !== '';
      // Given no entries, Jest prints their heading alone, and `log` adds ours.
      super.printTestFileHeader(path, config, logged === undefined ? result : { ...result, console: [] });
      [logged, hasReports] = [undefined, false];
    }

    override printTestFileFailureMessage(path: string, config: Config.ProjectConfig, result: TestResult): void {
      super.printTestFileFailureMessage(path, config, { ...result, failureMessage: presenter.textFor(result) });
    }

    /** Titles are printed here too, so they are made harmless. What a test logs on purpose is left alone. */
    override log(text: string): void {
      const heading = CONSOLE_BLOCK.exec(text)?.[0];
      if (!heading) super.log(guarded(cleanText(hasReports ? text.replace(FAIL_BADGE, ' ❯ $1') : text, true)));
      else super.log(logged === undefined ? text : `${heading}${logged}\n`);
    }
  };
}
