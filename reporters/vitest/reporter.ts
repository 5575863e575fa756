import type { Reporter, TestCase, TestModule, Vitest } from 'vitest/node';
import { checkOptions, REPORTER_RULES, traceOverride } from '../../src/check-options.js';
import { read } from '../../src/failure/safely.js';
import type { ReporterOptions } from '../../src/options.js';
import { wantsAnnotations } from '../../src/report/github.js';
import {
  isAgentHost,
  isHost,
  isRunByAgent,
  loadHostClasses,
  muteAnnotations,
  muteProgress,
  othersOutput,
  reportersOf,
  takeOverFailures,
  taskOf,
  type Host,
} from './internals.js';
import { Run } from './run.js';

type Hook = (...args: unknown[]) => unknown;

function hookNames(host: object): Set<string> {
  const names = new Set<string>();
  for (let owner: unknown = host; owner; owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) if (/^on[A-Z]/.test(name)) names.add(name);
  }
  return names;
}

/**
 * Prints the failures. Progress and totals stay with Vitest's own terminal reporter: the one that the user
 * named, or else a default one that this drives.
 */
export class FailsiteReporter implements Reporter {
  #options: ReporterOptions;
  #vitest?: Vitest;
  #run?: Run;
  #hasHost = false;
  /** The user named this reporter, and so asked for progress on standard output. The plugin's was not named. */
  protected isNamed = true;

  constructor(options: ReporterOptions = {}) {
    checkOptions(options, REPORTER_RULES);
    traceOverride();
    this.#options = options;
  }

  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- Vitest awaits it, whatever its types say
  async onInit(vitest: Vitest): Promise<void> {
    // Watch mode calls this again, and of two failsite reporters the first does the work.
    const first = reportersOf(vitest).find((other) => Symbol.for('failsite.reporter') in other) ?? this;
    if (this.#vitest || first !== this) return;
    this.#vitest = vitest;
    const hosts = reportersOf(vitest).filter(isHost);
    const others = othersOutput(vitest);
    const mayPrint = others === 'none' || (others === 'unknown' && this.isNamed);
    if (hosts.length === 0 && mayPrint) hosts.push(await this.#standIn(vitest));
    this.#options = { ...this.#options, compact: this.#options.compact ?? hosts.some(isAgentHost) };
    this.#hasHost = hosts.length > 0;
    for (const host of hosts) takeOverFailures(host, (files, errors) => this.#run?.print(files, errors, true));
    if (this.#options.compact) hosts.forEach(muteProgress);
    this.#run = new Run(vitest, this.#options);
    if (wantsAnnotations(this.#options)) muteAnnotations(vitest);
  }

  onTestRunStart(): void {
    if (this.#vitest) this.#run = new Run(this.#vitest, this.#options);
  }

  onTestCaseResult(test: TestCase): void {
    this.#run?.takeRecords(taskOf(test));
  }

  onTestModuleEnd(module: TestModule): void {
    this.#run?.collect(taskOf(module));
  }

  onTestRunEnd(modules: readonly TestModule[], errors: readonly unknown[]): void {
    // With nothing to report, a host never asks for the failures, but `outputFile` is still due.
    if (!this.#hasHost || modules.length + errors.length === 0) this.#run?.print(modules.map(taskOf), errors, false);
  }

  async #standIn(vitest: Vitest): Promise<Host> {
    const { DefaultReporter, AgentReporter } = await loadHostClasses();
    const Class = AgentReporter && (this.#options.compact ?? (await isRunByAgent())) ? AgentReporter : DefaultReporter;
    if (!Class) throw new Error(`failsite: Vitest ${vitest.version} exports no default reporter to build on.`);
    const host = new Class();
    for (const name of hookNames(host)) {
      const [ours, theirs] = [read(this, name), read(host, name)] as [Hook | undefined, Hook];
      if (name === 'onInit') continue;
      Reflect.set(this, name, (...args: unknown[]) => {
        ours?.apply(this, args);
        return theirs.apply(host, args);
      });
    }
    host.onInit?.(vitest);
    return host;
  }
}

Object.defineProperty(FailsiteReporter.prototype, Symbol.for('failsite.reporter'), { value: true });
