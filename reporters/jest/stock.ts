// Jest's own reporters: finding them, and the only code that reaches past their public interface.
// Where a method named here is missing, Jest prints as it would have, and no failure is lost.
import { createRequire } from 'node:module';
import type * as JestReporters from '@jest/reporters';
import type { Config, DefaultReporter, TestResult } from '@jest/reporters';
import { attempt, builtFile, cleanText, guarded, loadedFile } from '../../src/report/index.js';
import type { FormatErrors } from './deferred-text.js';

export type Stock = Omit<typeof JestReporters, 'AgentReporter'> & { AgentReporter?: typeof DefaultReporter };

/** Decides what a stock reporter prints for a file. */
export interface Presenter {
  /** Our text for the file's failures. */
  textFor(result: TestResult): string;
  /** Whether Jest's own line for the file says anything that our headers do not. */
  needsHeader(result: TestResult, config: Config.ProjectConfig): boolean;
  /** Our text for what a file's tests logged; `undefined` leaves it to Jest. */
  consoleText(entries: NonNullable<TestResult['console']>, config: Config.ProjectConfig): string | undefined;
}

// The variables by which Jest chooses its agent reporter.
const AGENT_VARIABLES = `AI_AGENT AUGMENT_AGENT CLAUDE_CODE CLAUDECODE CODEX_SANDBOX CODEX_THREAD_ID CURSOR_AGENT
  GEMINI_CLI GOOSE_PROVIDER OPENCODE REPL_ID`.split(/\s+/);
// Where Jest's github-actions reporter annotates each failure, and prints it again.
const GITHUB_REPEATS = ['generateAnnotations', 'printFailedTestLogs'];
const SETUP_FILE = /[\\/]dist[\\/]cjs[\\/]jest-setup\.js$/;
const CONSOLE_BLOCK = /^ {2}[^\n]{0,20}Console\n\n/;

/** The reporters and the version of the Jest that is running. failsite may lie beside another copy, or beside none. */
export function loadStock(root: string): { stock: Stock; version: string; formatErrors: FormatErrors } {
  const running = loadedFile(/@jest\/core\/build\/(?:index|jest)\.js$/);
  const fromProject = () => createRequire(createRequire(`${root}/`).resolve('jest')).resolve('@jest/core');
  const load = createRequire(running ?? attempt(fromProject) ?? `${root}/`);
  const { version } = load('@jest/reporters/package.json') as { version: string };
  const formatErrors: FormatErrors = (...args) =>
    (load('jest-message-util') as { formatResultsErrors: FormatErrors }).formatResultsErrors(...args);
  return { stock: load('@jest/reporters') as Stock, version, formatErrors };
}

/**
 * Has a project's tests load the setup file, and says whether they will. Jest freezes a project's config but not the
 * lists in it, and sends it to a worker only after it has told the reporters that a test file starts.
 */
export function addSetupFile({ setupFilesAfterEnv: files, testRunner }: Config.ProjectConfig): boolean {
  if (!testRunner.includes('jest-circus')) return false;
  if (!files.some((file) => SETUP_FILE.test(file))) attempt(() => files.unshift(builtFile('cjs/jest-setup.js')));
  return files.some((file) => SETUP_FILE.test(file));
}

export const wouldChooseAgent = (stock: Stock): boolean =>
  stock.AgentReporter !== undefined && AGENT_VARIABLES.some((name) => process.env[name]);

type Method = (this: unknown, ...args: never[]) => unknown;

/** Replaces a method until the returned function is called. */
function replace<M extends Method>(owner: object, name: string, make: (original: M) => M): () => void {
  const before = Object.getOwnPropertyDescriptor(owner, name);
  const original: unknown = Reflect.get(owner, name);
  if (typeof original === 'function') Reflect.set(owner, name, make(original as M));
  return () => void (before ? Object.defineProperty(owner, name, before) : Reflect.deleteProperty(owner, name));
}

/** A spread would read `failureMessage`, which may be formatted only then. */
const changed = <Key extends keyof TestResult>(result: TestResult, key: Key, value: TestResult[Key]) =>
  Object.create(result, { [key]: { value } }) as TestResult;

type PrintFile = (this: unknown, path: string, config: Config.ProjectConfig, result: TestResult) => void;

/**
 * Makes Jest's reporters, ours or ones that the user named, print our text for each failure, and only once.
 * Returns the function that undoes it.
 */
export function redirectStock(stock: Stock, presenter: Presenter, annotates: boolean): () => void {
  const { prototype } = stock.DefaultReporter;
  const nothing = () => () => undefined;
  let logged: string | undefined;
  const undo = [
    replace<PrintFile>(
      prototype,
      'printTestFileHeader',
      (original) =>
        function (path, config, result) {
          if (!presenter.needsHeader(result, config)) return;
          logged = result.console && presenter.consoleText(result.console, config);
          // Given no entries, Jest prints their heading alone, and `log` adds ours.
          original.call(this, path, config, logged === undefined ? result : changed(result, 'console', []));
          logged = undefined;
        },
    ),
    replace<PrintFile>(
      prototype,
      'printTestFileFailureMessage',
      (original) =>
        function (path, config, result) {
          original.call(this, path, config, changed(result, 'failureMessage', presenter.textFor(result)));
        },
    ),
    // Titles are printed here too. What a test logs on purpose is left alone.
    replace<(this: unknown, text: string) => void>(
      prototype,
      'log',
      (original) =>
        function (text) {
          const heading = CONSOLE_BLOCK.exec(text)?.[0];
          if (!heading) original.call(this, guarded(cleanText(text, true)));
          else original.call(this, logged === undefined ? text : `${heading}${logged}\n`);
        },
    ),
    // The second copy of every failure, at the end of a run of many files.
    replace(stock.SummaryReporter.prototype, '_printSummary', nothing),
    ...(annotates ? GITHUB_REPEATS : []).map((name) => replace(stock.GitHubActionsReporter.prototype, name, nothing)),
  ];
  return () => undo.splice(0).forEach((step) => step());
}

/** Newer versions let each project say, and otherwise the `global` config does. */
export const isVerbose = (config: Config.ProjectConfig, global?: Config.GlobalConfig): boolean =>
  !!((config as { verbose?: boolean }).verbose ?? global?.verbose);

/** A reporter is not told beforehand that one project is verbose. Jest's verbose reporter asks for each file. */
export function becomeVerbose(reporter: DefaultReporter, stock: Stock): void {
  if (reporter.constructor === stock.DefaultReporter) Object.setPrototypeOf(reporter, stock.VerboseReporter.prototype);
}
