import fs from 'node:fs';
import type { Plugin } from 'vitest/config';
import type { Vitest } from 'vitest/node';
import { attempt, read } from '../../src/base/safely.js';
import type { ReporterOptions } from '../../src/options/options.js';
import { checkReporterOptions } from '../../src/options/reporter.js';
import { FailsiteReporter, STARTED } from './reporter.js';

type Named = Vitest['config']['reporters'][number];

const OUR_NAMES: unknown[] = ['failsite/vitest', 'failsite'];
const WORKSPACE_FILE = /^vitest\.(?:workspace|projects)\./;
const UNUSED =
  'failsite: Vitest did not run the plugin, so this was its own report. It needs Vitest 3.2 or later, and with projects and --reporter also --reporter=failsite/vitest.';

/** The reporter that the plugin adds. */
class PluginReporter extends FailsiteReporter {
  protected override isPlugin = true;

  constructor(options: ReporterOptions, isNamed = false) {
    super(options);
    this.isNamed = isNamed;
  }
}

/** Puts our reporter first among `reporters`, in place of any entry that names it, whose options it takes. */
function withOurs(reporters: Named[], options: ReporterOptions): Named[] {
  if (reporters.some((named) => named instanceof PluginReporter)) return reporters;
  const entry = reporters.find((named) => OUR_NAMES.includes([named].flat()[0]));
  const given = Array.isArray(entry) ? (read(entry, 1) as ReporterOptions | undefined) : undefined;
  const others = reporters.filter((named) => named !== entry);
  return [new PluginReporter({ ...given, ...options }, entry !== undefined), ...others];
}

/** Vitest 3 also takes its projects from a workspace file: one that is named, or one that lies in the root. */
function hasWorkspace(test: unknown, root = '.'): boolean {
  if (read(test, 'workspace') || process.argv.some((word) => word.startsWith('--workspace'))) return true;
  return !!attempt(() => fs.readdirSync(root).some((name) => WORKSPACE_FILE.test(name)));
}

/** Adds the reporter to Vitest, and keeps the reporters that the user named. */
export function failsite(options: ReporterOptions = {}): Plugin {
  // Bad options stop the run here, as the config loads.
  checkReporterOptions(options);
  let isReached = false;
  return {
    name: 'failsite',
    config(config) {
      // `configureVitest` is called for projects only, and these need not inherit the root's plugins.
      if (!config.test?.projects && !hasWorkspace(config.test, config.test?.root ?? config.root)) return;
      const test = (config.test ??= {});
      test.reporters = withOurs([test.reporters ?? []].flat() as Named[], options);
    },
    configureVitest({ vitest }) {
      isReached = true;
      vitest.config.reporters = withOurs(vitest.config.reporters, options);
    },
    buildEnd() {
      // The same config may serve Vite itself, and `vitest list` starts no reporter.
      if (isReached || STARTED in globalThis || !process.env.VITEST || process.argv.includes('list')) return;
      Reflect.set(globalThis, STARTED, true);
      process.stderr.write(`${UNUSED}\n`);
    },
  };
}
