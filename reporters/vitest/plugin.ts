import { createRequire } from 'node:module';
import type { Plugin } from 'vitest/config';
import type { TestProject, Vitest } from 'vitest/node';
import { read } from '../../src/failure/safely.js';
import type { ReporterOptions } from '../../src/options.js';
import { folderOf, normalizePath } from '../../src/stack/paths.js';
import { FailsiteReporter } from './reporter.js';

type Named = Vitest['config']['reporters'][number];

const OUR_NAME = 'failsite/vitest';

const built = (file: string) => normalizePath(createRequire(import.meta.url).resolve(`../${file}`));

/** Has a project's workers load what only they can know. */
function addSetup({ config, vite }: TestProject, version: string): void {
  // With dependencies inlined, Vite serves the setup file, and under jsdom only from the folders that it may.
  vite.config.server.fs.allow.push(folderOf(built('esm/vitest-setup.js')));
  const withFirst = (item: string, items: string[]) => [item, ...items.filter((other) => other !== item)];
  if (parseInt(version) < 4) config.setupFiles = withFirst(built('esm/vitest3-setup.js'), config.setupFiles);
  else if (config.pool !== 'forks') config.setupFiles = withFirst(built('esm/vitest-setup.js'), config.setupFiles);
  else config.execArgv = withFirst(`--require=${built('cjs/vitest-preload.js')}`, config.execArgv ?? []);
}

/** The reporter that the plugin adds. It also gives every project the setup file. */
class PluginReporter extends FailsiteReporter {
  readonly #tracks: boolean;

  constructor(options: ReporterOptions, isNamed = false) {
    super(options);
    this.isNamed = isNamed;
    this.#tracks = options.track !== false;
  }

  override onInit(vitest: Vitest): Promise<void> {
    // A browser has no promise hooks, and Vitest keeps deep stacks there itself.
    for (const project of vitest.projects.filter(({ config }) => !config.browser.enabled)) {
      addSetup(project, vitest.version);
      if (!this.#tracks) project.config.env = { ...project.config.env, FAILSITE_TRACK: '0' };
    }
    return super.onInit(vitest);
  }
}

/** Puts our reporter first among `reporters`, in place of any entry that names it, whose options it takes. */
function withOurs(reporters: Named[], options: ReporterOptions): Named[] {
  if (reporters.some((named) => named instanceof PluginReporter)) return reporters;
  const entry = reporters.find((named) => [named].flat()[0] === OUR_NAME);
  const given = Array.isArray(entry) ? (read(entry, 1) as ReporterOptions | undefined) : undefined;
  return [
    new PluginReporter({ ...given, ...options }, entry !== undefined),
    ...reporters.filter((named) => named !== entry),
  ];
}

/** Adds the reporter and its setup file to Vitest, and keeps the reporters that the user named. */
export function failsite(options: ReporterOptions = {}): Plugin {
  // Bad options stop the run here, as the config loads.
  new PluginReporter(options);
  return {
    name: 'failsite',
    config({ test }) {
      // `configureVitest` is called for projects only, and these need not inherit the root's plugins.
      if (!test?.projects) return;
      const byDefault = process.env.GITHUB_ACTIONS === 'true' ? ['github-actions'] : [];
      test.reporters = withOurs([test.reporters ?? byDefault].flat() as Named[], options);
    },
    configureVitest({ vitest }) {
      vitest.config.reporters = withOurs(vitest.config.reporters, options);
    },
  };
}
