import {
  carriedFlags,
  distinct,
  fileArgument,
  launchCommand,
  namePattern,
  ourReporterFlag,
  readText,
  resolvePath,
  type Project,
  type TestRef,
} from '../../src/report/index.js';

// What loads the step definitions or changes their outcome.
const FLAGS = {
  alone: 'strict',
  value: 'config,c import,i language loader,l profile,p require,r require-module world-parameters',
};
const CONFIG_FILES = ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts', 'json', 'yaml', 'yml'].map((kind) => `cucumber.${kind}`);

/** Cucumber adds the `paths` of a config file to those of the command line, and does not tell a formatter of them. */
function mayAddPaths(flags: string[], { root }: Project): boolean {
  const named = flags.flatMap((flag) => /^--config=(.*)/.exec(flag)?.[1] ?? []);
  const texts = (named.length > 0 ? named : CONFIG_FILES).map((file) => readText(resolvePath(root, file)) ?? '');
  return texts.some((text) => /\bpaths\b|\.feature\b/.test(text));
}

/** Names each scenario by its line, as `features/a.feature:3:9`. */
export function rerunCommand(tests: TestRef[], project: Project): string | undefined {
  const paths = new Map<string, string>();
  for (const { file, line } of tests) {
    if (file && line) paths.set(file, `${paths.get(file) ?? fileArgument(project.cwd, file)}:${line}`);
  }
  if (paths.size === 0) return undefined;
  const flags = carriedFlags(process.argv, FLAGS);
  const names = mayAddPaths(flags, project) ? distinct(tests.map(({ titles }) => titles.at(-1))) : [];
  const words = [
    ...paths.values(),
    ...names.map((name) => `--name=^${namePattern(name)}`),
    ...flags,
    ...ourReporterFlag(process.argv, { value: 'format,f' }),
  ];
  return launchCommand('cucumber-js', '@cucumber/cucumber', words, project);
}
