// The reporter's uses of parts of Vitest that are not public. Where one is missing, the reporter does without:
// at worst Vitest prints a failure in its own way as well.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { RunnerTask, RunnerTestFile } from 'vitest';
import type { Reporter, TestCase, TestModule, Vitest } from 'vitest/node';
import { isOlder } from '../../src/base/installed.js';
import { readManifest } from '../../src/base/manifest.js';
import { attempt, isObject, read, readString } from '../../src/base/safely.js';
import type { HostClass } from './host.js';

type Classes = { DefaultReporter?: HostClass; AgentReporter?: HostClass; GithubActionsReporter?: new () => Reporter };

const BUILT_IN = /^(Json|JUnit|Tap|TapFlat|HTML|Blob|GithubActions|HangingProcess)Reporter$/;

export const reportersOf = (vitest: Vitest): Reporter[] => (read(vitest, 'reporters') as Reporter[] | undefined) ?? [];

/** The plugin and the reporter may be separate copies, so a symbol tells ours. */
export const isOurs = (reporter: Reporter): boolean => Symbol.for('failsite.reporter') in reporter;

/** The name of the class of Vitest's that `reporter` is, or extends. */
function builtInClassOf(reporter: Reporter): string | undefined {
  for (let owner: unknown = reporter; owner; owner = Object.getPrototypeOf(owner)) {
    const name = BUILT_IN.exec(readString(read(owner, 'constructor'), 'name') ?? '')?.[1];
    if (name) return name;
  }
  return undefined;
}

export const writesBlob = (vitest: Vitest): boolean =>
  reportersOf(vitest).some((reporter) => builtInClassOf(reporter) === 'Blob');

/** Whether another reporter reads each result as it changes, as editors and Vitest's UI do. */
export const othersReadUpdates = (vitest: Vitest): boolean =>
  reportersOf(vitest).some((reporter) => !isOurs(reporter) && 'onTaskUpdate' in reporter);

/** What the other reporters, named or given as instances, write to standard output. Progress would spoil a document. */
export function othersOutput(vitest: Vitest): 'none' | 'document' | 'unknown' {
  const { outputFile } = vitest.config;
  const others = reportersOf(vitest).filter((reporter) => !isOurs(reporter));
  const writesDocument = (reporter: Reporter) => {
    const name = builtInClassOf(reporter)?.toLowerCase();
    const configured = typeof outputFile === 'string' ? outputFile : read(outputFile, name ?? '');
    const file = read(read(reporter, 'options'), 'outputFile') ?? configured;
    return name === 'tap' || name === 'tapflat' || ((name === 'json' || name === 'junit') && !file);
  };
  if (others.some(writesDocument)) return 'document';
  return others.every(builtInClassOf) ? 'none' : 'unknown';
}

/** The folder of the Vitest that is running. failsite may lie beside another copy, or beside none. */
function homeOf(vitest: Vitest): string {
  const dist = readString(vitest, 'distPath');
  return dirname(dist ?? createRequire(`${vitest.config.root}/`).resolve('vitest/package.json'));
}

const manifestOf = (vitest: Vitest) => (readManifest(homeOf(vitest)) ?? {}) as { version?: string; exports?: object };

export const versionOf = (vitest: Vitest): string | undefined => vitest.version ?? manifestOf(vitest).version;

/** The URL of an entry point such as `./node`, if the running Vitest has it. */
export function entryOf(vitest: Vitest, name: string): string | undefined {
  let target = read(manifestOf(vitest).exports, name);
  while (isObject(target)) target = read(target, 'import') ?? read(target, 'default');
  return typeof target === 'string' ? pathToFileURL(join(homeOf(vitest), target)).href : undefined;
}

export async function loadReporterClasses(vitest: Vitest): Promise<Classes> {
  // Before Vitest 4.1 they have an entry point of their own.
  const name = isOlder(versionOf(vitest) ?? '', '4.1') ? './reporters' : './node';
  return (await import(/* @vite-ignore */ entryOf(vitest, name) ?? name)) as Classes;
}

/** Whether a coding agent started the run, by the library that Vitest itself asks. */
export async function isRunByAgent(vitest: Vitest): Promise<boolean> {
  try {
    const library = createRequire(`${homeOf(vitest)}/`).resolve('std-env');
    return read(await import(/* @vite-ignore */ pathToFileURL(library).href), 'isAgent') === true;
  } catch {
    return false;
  }
}

/** Drops the error annotations of Vitest's github-actions reporter, and leaves it its notices and job summary. */
export function muteAnnotations(vitest: Vitest): void {
  const { logger } = vitest;
  for (const reporter of reportersOf(vitest).filter((other) => other.constructor.name === 'GithubActionsReporter')) {
    const name = 'onTestRunEnd' in reporter ? 'onTestRunEnd' : 'onFinished';
    const finish = read(reporter, name) as (...args: unknown[]) => unknown;
    Reflect.set(reporter, name, (...args: unknown[]) => {
      const log = logger.log.bind(logger);
      logger.log = () => undefined;
      const result = attempt(() => finish.apply(reporter, args));
      logger.log = log;
      return result;
    });
  }
}

/** The task behind a module or a test: it has the errors of each attempt, and is what a terminal reporter prints from. */
export const taskOf = <Entity extends TestModule | TestCase>(entity: Entity) =>
  read(entity, 'task') as Entity extends TestModule ? RunnerTestFile : RunnerTask;
