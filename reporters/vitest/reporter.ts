import type { RunnerTaskResultPack } from 'vitest';
import type { Reporter, TestCase, TestModule, Vitest } from 'vitest/node';
import { unservedNotice } from '../../src/base/installed.js';
import { read } from '../../src/base/safely.js';
import type { ReporterOptions } from '../../src/options/options.js';
import {
  checkReporterOptions,
  isBrief,
  probeSettings,
  tidiesLogs,
  wantsAnnotations,
} from '../../src/options/reporter.js';
import { addSetup } from './add-setup.js';
import { addDefaultReporters } from './defaults.js';
import { isAgentHost, isHost, moveIn, type Guest, type Host } from './host.js';
import {
  isOurs,
  isRunByAgent,
  loadReporterClasses,
  muteAnnotations,
  othersOutput,
  reportersOf,
  taskOf,
  versionOf,
} from './internals.js';
import { Run } from './run.js';

const OLDEST_VITEST = '3.2';
/** Set on `globalThis` once one of our reporters has started. The plugin and the reporter may be separate copies. */
export const STARTED = Symbol.for('failsite.vitest.started');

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
  #isStarted = false;
  /** The projects that did not let the setup file in. */
  #closedProjects: string[] = [];
  /** The user named this reporter, and so asked for progress on standard output. The plugin's was not named. */
  protected isNamed = true;
  /** The user asked for the setup file, so it goes into a pool that we do not know too. */
  protected isPlugin = false;

  constructor(options: ReporterOptions = {}) {
    checkReporterOptions(options);
    this.#options = options;
  }

  // eslint-disable-next-line @typescript-eslint/no-misused-promises -- Vitest awaits it, whatever its types say
  async onInit(vitest: Vitest): Promise<void> {
    Reflect.set(globalThis, STARTED, true);
    const notice = unservedNotice('Vitest', versionOf(vitest), OLDEST_VITEST);
    if (!notice && this.#options.setup !== false)
      this.#closedProjects = addSetup(vitest, probeSettings(this.#options), this.isPlugin);
    // Watch mode calls this again, and of two failsite reporters the first does the work.
    const first = reportersOf(vitest).find(isOurs) ?? this;
    if (this.#isStarted || first !== this) return;
    this.#isStarted = true;
    const hosts = reportersOf(vitest).filter(isHost);
    const others = othersOutput(vitest);
    const mayPrint = others === 'none' || (others === 'unknown' && this.isNamed);
    if (hosts.length === 0 && mayPrint) hosts.push(await this.#standIn(vitest, !notice));
    const hasDefaults = await addDefaultReporters(vitest);
    if (notice) return vitest.logger.error(notice);
    this.#vitest = vitest;
    this.#options = { ...this.#options, compact: this.#options.compact ?? hosts.some(isAgentHost) };
    this.#hasHost = hosts.length > 0;
    for (const host of hosts) moveIn(host, this.#guestOf(hosts));
    this.#run = new Run(vitest, this.#options, this.#closedProjects);
    // Vitest's error annotations have not passed through a `transform`, so we bring in none.
    if (wantsAnnotations(this.#options) || (hasDefaults && this.#options.transform)) muteAnnotations(vitest);
  }

  async onTestRunStart(): Promise<void> {
    if (this.#vitest) this.#run = new Run(this.#vitest, this.#options, this.#closedProjects);
    await this.#run?.listTestFiles();
  }

  onTestCaseResult(test: TestCase): void {
    this.#run?.takeRecords(taskOf(test));
  }

  onTaskUpdate(updates: RunnerTaskResultPack[]): void {
    this.#run?.rewriteUpdates(updates);
  }

  onTestModuleEnd(module: TestModule): void {
    this.#run?.fileEnded(taskOf(module));
  }

  onTestRunEnd(modules: readonly TestModule[], errors: readonly unknown[]): void {
    // With nothing to report, a host never asks for the failures, but `outputFile` is still due.
    if (!this.#hasHost || modules.length + errors.length === 0) this.#run?.print(modules.map(taskOf), errors, false);
  }

  #guestOf(hosts: Host[]): Guest {
    const logs: Guest['logs'] = {
      print: (log, asStock) => this.#run?.printLog(log, asStock),
      end: () => this.#run?.endLogs(),
    };
    return {
      progress: this.#options.compact ? 'none' : isBrief(this.#options) ? 'short' : 'stock',
      printFailures: (files, errors) => this.#run?.print(files, errors, true),
      // Of two hosts, each would print every log, and the second would be taken for a repeat.
      logs: tidiesLogs(this.#options) && hosts.length === 1 ? logs : undefined,
    };
  }

  /** Makes a host of Vitest's default kind, and passes each of Vitest's calls on to it. */
  async #standIn(vitest: Vitest, isServed: boolean): Promise<Host> {
    const { DefaultReporter, AgentReporter } = await loadReporterClasses(vitest);
    const compact = isServed ? this.#options.compact : undefined;
    const Class = AgentReporter && (compact ?? (await isRunByAgent(vitest))) ? AgentReporter : DefaultReporter;
    if (!Class) throw new Error(`failsite: Vitest ${vitest.version} exports no default reporter to build on.`);
    const host = new Class();
    // Vitest's VS Code extension shows the logs itself. It gives each other reporter an empty hook, before this host exists.
    if (Object.hasOwn(this, 'onUserConsoleLog')) host.onUserConsoleLog = () => undefined;
    for (const name of hookNames(host)) {
      const ours = read(this, name) as Hook | undefined;
      if (name === 'onInit') continue;
      Reflect.set(this, name, (...args: unknown[]) => {
        const pending = ours?.apply(this, args);
        const result = (read(host, name) as Hook).apply(host, args);
        return pending instanceof Promise ? pending.then(() => result) : result;
      });
    }
    host.onInit?.(vitest);
    return host;
  }
}

Object.defineProperty(FailsiteReporter.prototype, Symbol.for('failsite.reporter'), { value: true });
