// The start of a rerun command: the user's package manager, and the settings of Node that this run had.
import { attempt, read } from '../../base/safely.js';
import { isFile, readText } from '../../base/host.js';
import { remembering } from '../../base/remembering.js';
import { folderOf } from '../../stack/paths.js';
import { shellCommand } from './command.js';

const LOCK_FILES = { 'pnpm-lock.yaml': 'pnpm', 'yarn.lock': 'yarn', 'package-lock.json': 'npm' };
// Yarn adds its loaders itself, and a debugger belongs to this run alone.
const NOT_CARRIED = /\.pnp\.|^--inspect|js-debug[\\/]/;
// A flag with its value, which may be the next word.
const NODE_FLAG = /-(?:"[^"]*"|\S)+(?:\s+(?!-)(?:"[^"]*"|\S)+)?/g;

function findUp(folder: string, names: string[]): { folder: string; name: string } | undefined {
  const name = names.find((each) => isFile(`${folder}/${each}`));
  return name ? { folder, name } : folder.includes('/') ? findUp(folderOf(folder), names) : undefined;
}

/** The one that started this run, or else the one whose lock file is nearest. */
const packageManager = remembering((cwd): string => {
  if (process.versions.pnp) return 'yarn';
  const agent = /^(npm|pnpm|yarn)\//.exec(process.env.npm_config_user_agent ?? '')?.[1];
  return agent ?? (read(LOCK_FILES, findUp(cwd, Object.keys(LOCK_FILES))?.name ?? '') as string | undefined) ?? 'npm';
});

function yarnWords(bin: string, packageName: string, cwd: string): string[] {
  const folder = findUp(cwd, ['package.json'])?.folder;
  const manifest = attempt((): unknown => JSON.parse(readText(`${folder}/package.json`) ?? ''));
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

/** What `NODE_OPTIONS` and Node's own command line gave, such as a loader. */
function nodeOptions(): string {
  const quoted = process.execArgv.map((word) => (/\s/.test(word) ? JSON.stringify(word) : word));
  const flags = [process.env.NODE_OPTIONS ?? '', ...quoted].join(' ').match(NODE_FLAG) ?? [];
  const isAllowed = (flag: string) => process.allowedNodeEnvironmentFlags.has(flag.split(/[=\s]/, 1)[0] ?? '');
  return [...new Set(flags.filter((flag) => isAllowed(flag) && !NOT_CARRIED.test(flag)))].join(' ');
}

/** The variables that the package's script sets, as in `TZ=UTC jest`. A value that the shell filled in may be a secret. */
function scriptVariables(): [string, string][] {
  const found = (process.env.npm_lifecycle_script ?? '').matchAll(
    /(?<=^|\s)([A-Z_][A-Z\d_]*)=(?:"([^"]*)"|'([^']*)'|(\S*))/g,
  );
  return [...found].flatMap(([, name = '', ...values]): [string, string][] => {
    const value = values.join('');
    return name !== 'NODE_OPTIONS' && process.env[name] === value ? [[name, value]] : [];
  });
}

/** The command that runs the program `bin` of the package `packageName` with `words`, from the folder `cwd`. */
export function launchCommand(bin: string, packageName: string, words: string[], cwd: string): string {
  const [manager, options, variables] = [packageManager(cwd), nodeOptions(), scriptVariables()];
  // npm's own flag for it works in every shell.
  const npx = ['npx', ...(options ? [`--node-options=${options}`] : []), bin];
  const start =
    manager === 'yarn' ? yarnWords(bin, packageName, cwd) : manager === 'pnpm' ? ['pnpm', 'exec', bin] : npx;
  if (options && start !== npx) variables.push(['NODE_OPTIONS', options]);
  const settings = variables.map(([name, value]) =>
    process.platform === 'win32' ? `set ${shellCommand([`${name}=${value}`])}&&` : `${name}=${shellCommand([value])}`,
  );
  return [...settings, shellCommand([...start, ...words])].join(' ');
}
