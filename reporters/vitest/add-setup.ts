// Has Vitest's workers load what only they can know. A reporter starts before any worker does.
import type { TestProject, Vitest } from 'vitest/node';
import {
  attempt,
  builtFile,
  folderOf,
  isOlder,
  normalizePath,
  workerVariables,
  type ReporterOptions,
} from '../../src/report/index.js';
import { entryOf } from './internals.js';
import { ENTRIES_VARIABLE } from './worker/meta.js';

// A custom pool may run its tests in something other than Node.
const NODE_POOLS = ['forks', 'threads', 'vmForks', 'vmThreads', 'typescript'];

const withFirst = (item: string, items: string[]) => [item, ...items.filter((other) => other !== item)];

function addTo({ config, vite }: TestProject, vitest: Vitest): void {
  const isOld = isOlder(vitest.version, '4.1');
  if (!isOld && config.pool === 'forks') {
    config.execArgv = withFirst(
      `--require=${normalizePath(builtFile('cjs/vitest-preload.js'))}`,
      config.execArgv ?? [],
    );
    return;
  }
  const file = normalizePath(builtFile('esm/vitest-setup.js'));
  const entries = (isOld ? ['./runners', './suite'] : ['.']).map((name) => entryOf(vitest, name));
  config.setupFiles = withFirst(file, config.setupFiles);
  config.env = { ...config.env, [ENTRIES_VARIABLE]: entries.join(' ') };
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
