// Has Vitest's workers load what only they can know. A reporter starts before any worker does.
import type { TestProject, Vitest } from 'vitest/node';
import {
  attempt,
  builtFile,
  folderOf,
  isOlder,
  normalizePath,
  read,
  workerVariables,
  type ReporterOptions,
} from '../../src/report/index.js';
import { entryOf } from './internals.js';
import { ENTRIES_VARIABLE } from './worker/meta.js';

// A custom pool may run its tests in something other than Node.
const NODE_POOLS = ['forks', 'threads', 'vmForks', 'vmThreads', 'typescript'];

const withFirst = (item: string, items: string[]) => [item, ...items.filter((other) => other !== item)];

/** Vitest 3 has one list of flags for the forks of all projects. */
function forksSettingsOf(config: TestProject['config'], vitest: Vitest): { execArgv?: string[] } {
  if (!isOlder(vitest.version, '4.0')) return config;
  return (((vitest.config as { poolOptions?: { forks?: object } }).poolOptions ??= {}).forks ??= {});
}

/** Before Vitest 4.1 the preload must `require` ES modules, which Yarn's Plug'n'Play does not serve. */
const requiresModules = (flags: string[] = []) =>
  process.features.require_module &&
  !process.versions.pnp &&
  !flags.some((flag) => /^--no-.*require-module/.test(flag));

function addTo({ config, vite }: TestProject, vitest: Vitest): void {
  const isOld = isOlder(vitest.version, '4.1');
  const isInForks = config.pool === 'forks' && !read(read(config, 'poolMatchGlobs'), 'length');
  const forks = isInForks ? forksSettingsOf(config, vitest) : undefined;
  const preloads = forks && (!isOld || requiresModules(forks.execArgv));
  if (isOld || !preloads) {
    const entries = (isOld ? ['./runners', './suite'] : ['.']).map((name) => entryOf(vitest, name));
    config.env = { ...config.env, [ENTRIES_VARIABLE]: entries.join(' ') };
  }
  if (preloads) {
    forks.execArgv = withFirst(`--require=${normalizePath(builtFile('cjs/vitest-preload.js'))}`, forks.execArgv ?? []);
    return;
  }
  const file = normalizePath(builtFile('esm/vitest-setup.js'));
  config.setupFiles = withFirst(file, config.setupFiles);
  // With dependencies inlined, Vite serves the setup file, and under jsdom only from the folders that it may.
  vite.config.server.fs.allow.push(folderOf(file));
}

/** Returns the names of the projects that were left alone for their pool. `anyPool` leaves none. */
export function addSetup(vitest: Vitest, options: ReporterOptions, anyPool: boolean): string[] {
  // A browser has no promise hooks, and Vitest keeps deep stacks there itself.
  const projects = vitest.projects.filter(({ config }) => !config.browser.enabled);
  const open = projects.filter(({ config }) => anyPool || NODE_POOLS.includes(config.pool));
  const { coverage } = vitest.config;
  const variables = workerVariables(options, coverage.enabled && coverage.provider !== 'istanbul');
  for (const project of open) {
    attempt(() => addTo(project, vitest));
    project.config.env = { ...project.config.env, ...variables };
  }
  return projects.filter((project) => !open.includes(project)).map(({ name }) => name);
}
