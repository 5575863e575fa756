import path from 'node:path';
import { execute } from '../support/project.js';

/** The PATH with `folders` first, and without this repository's own tools, which `npm run` adds. */
export function pathWith(...folders) {
  const inherited = process.env.PATH.split(path.delimiter).filter((folder) => !folder.endsWith('node_modules/.bin'));
  return [...folders, ...inherited].join(path.delimiter);
}

// A package manager needs this machine's registry settings, but not those that point at this repository.
const OF_THIS_RUN = /^(?:npm_(?:package_|lifecycle_|command|config_local_prefix)|INIT_CWD|NODE_ENV|NODE_PATH|VITEST)/;

/** Runs a step that has to succeed, such as an install, and returns its standard output. */
export async function mustRun(commandLine, cwd, PATH = pathWith()) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THIS_RUN.test(name)));
  const { status, stdout, output } = await execute('sh', ['-c', commandLine], { cwd, env: { ...env, PATH } });
  if (status !== 0) throw new Error(`\`${commandLine}\` exited with ${status} in ${cwd}:\n${output}`);
  return stdout.trim();
}

export const NPM_INSTALL = 'npm install --no-audit --no-fund --include=dev';
