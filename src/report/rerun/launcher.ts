// The start of a rerun command: the user's package manager, and the settings of Node that this run had.
import path from 'node:path';
import { read, readString } from '../../base/safely.js';
import { isFile, realPath } from '../../base/host.js';
import { readManifest } from '../../base/manifest.js';
import { Secrets } from '../../show/secrets.js';
import type { Project } from '../../source/project.js';
import { isUsersFile } from '../../stack/classify.js';
import { folderOf, normalizePath } from '../../stack/paths.js';
import { fileArgument, IS_WINDOWS, type Launch } from './command.js';
import { posixLine } from './posix-line.js';
import { windowsLine } from './windows-line.js';

const LOCK_FILES = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'package-lock.json': 'npm' };
// Yarn, nyc and failsite add their loaders themselves, and a debugger belongs to this run alone.
const NOT_CARRIED = /\.pnp\.|^--inspect|js-debug[\\/]|node-(?:test-)?preload/;
// A flag with its value, which may be the next word.
const NODE_FLAG = /-(?:"[^"]*"|\S)+(?:\s+(?!-)(?:"[^"]*"|\S)+)?/g;

function findUp(folder: string, names: string[]): { folder: string; name: string } | undefined {
  const name = names.find((each) => isFile(`${folder}/${each}`));
  return name ? { folder, name } : folder.includes('/') ? findUp(folderOf(folder), names) : undefined;
}

/** The one that started this run, or else the one whose lock file is nearest. */
function packageManager(cwd: string): string {
  if (process.versions.pnp) return 'yarn';
  const agent = /^(npm|pnpm|yarn)\//.exec(process.env.npm_config_user_agent ?? '')?.[1];
  return agent ?? readString(LOCK_FILES, findUp(cwd, Object.keys(LOCK_FILES))?.name ?? '') ?? 'npm';
}

function yarnWords(bin: string, packageName: string, cwd: string): string[] {
  const manifest = readManifest(findUp(cwd, ['package.json'])?.folder ?? cwd);
  const has = (field: string, name: string) => read(read(manifest, field), name) !== undefined;
  const agent = process.env.npm_config_user_agent;
  const isModern = agent?.startsWith('yarn/')
    ? !agent.startsWith('yarn/1.')
    : !!findUp(cwd, ['.yarnrc.yml', '.pnp.cjs']);
  // A script of the same name would come before the program, and modern Yarn knows only a workspace's own programs.
  if (!isModern) return has('scripts', bin) ? ['yarn', 'exec', '--', bin] : ['yarn', bin];
  const isOwn = has('dependencies', packageName) || has('devDependencies', packageName);
  if (isOwn) return has('scripts', bin) ? ['yarn', 'run', '-B', bin] : ['yarn', bin];
  return ['yarn', 'run', '-TB', bin];
}

/** How the package manager starts `bin`, or Bun if that runs the tests. Nothing where npx is to do it. */
function managerWords(bin: string, packageName: string, cwd: string): string[] | undefined {
  if (process.versions.bun) return ['bun', 'x', '--bun', bin];
  const manager = packageManager(cwd);
  if (manager === 'yarn') return yarnWords(bin, packageName, cwd);
  return manager === 'pnpm' ? ['pnpm', 'exec', bin] : undefined;
}

function nodeFlags(words: string[], before = ''): string[] {
  const quoted = words.map((word) => (/\s/.test(word) ? JSON.stringify(word) : word));
  return [before, ...quoted].join(' ').match(NODE_FLAG) ?? [];
}

const fitsNodeOptions = (flag: string) => process.allowedNodeEnvironmentFlags.has(flag.split(/[=\s]/, 1)[0] ?? '');

/** What `NODE_OPTIONS` and these words of Node's own command line gave, such as a loader. */
function nodeOptions(words: string[]): string {
  const flags = nodeFlags(words, process.env.NODE_OPTIONS);
  return [...new Set(flags.filter((flag) => fitsNodeOptions(flag) && !NOT_CARRIED.test(flag)))].join(' ');
}

/** The script that is running, and those of its package that name it, as `"test:utc": "TZ=UTC npm test"` does. */
function runningScripts(): string {
  const { npm_lifecycle_event: name = '', npm_lifecycle_script: script = '', npm_package_json: file } = process.env;
  const scripts: unknown[] = Object.values(read(file && readManifest(path.dirname(file)), 'scripts') ?? {});
  return [script, ...scripts.filter((text) => typeof text === 'string' && text.split(/\s/).includes(name))].join(' ');
}

/** The variables that those scripts set, as in `TZ=UTC jest`. A value that the shell filled in may be a secret. */
function scriptVariables(): [string, string][] {
  const found = runningScripts().matchAll(/(?<=^|\s)([A-Z_][A-Z\d_]*)=(?:"([^"]*)"|'([^']*)'|(\S*))/g);
  return [...found].flatMap(([, name = '', ...values]): [string, string][] => {
    const value = values.join('');
    return name !== 'NODE_OPTIONS' && process.env[name] === value ? [[name, value]] : [];
  });
}

/** A program of the user's that starts the runner, as with `jest.run(['--config', file, ...process.argv.slice(2)])`. */
function isOwnProgram(program: string, cwd: string): boolean {
  const file = normalizePath(realPath(program) ?? '');
  return file.startsWith(`${cwd}/`) && isUsersFile(file, cwd);
}

/** `node program`, for a program of the user's, or where the run had a flag that `NODE_OPTIONS` cannot hold. */
function nodeWords(cwd: string): string[] | undefined {
  const flags = nodeFlags(process.execArgv).filter((flag) => !NOT_CARRIED.test(flag));
  const program = normalizePath(process.argv[1] ?? '');
  const needsFlags = !flags.every(fitsNodeOptions) && !isUsersFile(program, cwd);
  if (!needsFlags && !isOwnProgram(program, cwd)) return undefined;
  const words = process.execArgv.filter((word) => !NOT_CARRIED.test(word));
  return [...(process.versions.pnp ? ['yarn'] : []), 'node', ...words, fileArgument(cwd, program)];
}

/** The paths among the arguments of `runs` start at `project.cwd`. */
export function launchCommand(
  bin: string,
  packageName: string,
  runs: string[][],
  project: Project,
  ours: Launch['variables'] = [],
): string | undefined {
  if (runs.length === 0) return undefined;
  const { cwd, userFolder } = project;
  const [node, variables] = [bin === 'node' ? [bin] : nodeWords(cwd), [...scriptVariables(), ...ours]];
  const options = nodeOptions(node ? [] : process.execArgv);
  // npm's own flag for it works in every shell.
  const npx = ['npx', ...(options ? [`--node-options=${options}`] : []), bin];
  const start = node ?? managerWords(bin, packageName, cwd) ?? npx;
  if (options && start !== npx) variables.push(['NODE_OPTIONS', options]);
  const secrets = new Secrets();
  const launch: Launch = {
    folder: path.relative(userFolder, cwd).replace(/^-/, './-'),
    variables: [...new Map(variables)].map(([name, value]) => [name, secrets.maskSetting(value, name)]),
    commands: runs.map((words) => [...start.map((word) => secrets.maskSetting(word)), ...words]),
  };
  return IS_WINDOWS ? windowsLine(launch) : posixLine(launch);
}
