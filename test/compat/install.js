import fs from 'node:fs';
import path from 'node:path';
import { inject } from 'vitest';
import { execute, writeFiles } from '../support/project.js';
import { mustRun, NPM_INSTALL, pathWith } from './shell.js';
import { NODE } from './versions.js';

/**
 * Writes a project and installs `packages` and the packed failsite in it, under the Node of that major version.
 * A project with a pnpm-workspace.yaml is installed by pnpm.
 */
export async function install({ node, packages, files, type, build }) {
  const home = inject('home');
  const root = fs.mkdtempSync(path.join(home, 'project-'));
  const PATH = pathWith(path.join(home, `node-${node}/node_modules/.bin`));
  const devDependencies = { failsite: `file:${inject('tarball')}`, ...packages };
  writeFiles(root, { 'package.json': JSON.stringify({ name: 'shop', type, devDependencies }), ...files });

  const version = await mustRun('node --version', root, PATH);
  if (version !== `v${NODE[node]}`) throw new Error(`Node ${NODE[node]} was wanted, but ${version} runs.`);
  const pnpm = `pnpm install --no-frozen-lockfile --store-dir ../store --registry "$(npm config get registry)"`;
  await mustRun('pnpm-workspace.yaml' in files ? pnpm : NPM_INSTALL, root, PATH);
  if (build) await mustRun(build, root, PATH);

  return {
    root,
    /** Runs a command line as a user would type it. */
    shell: (commandLine) => execute('sh', ['-c', commandLine], { cwd: root, env: { PATH } }),
    /** The names of the installed packages, at any depth. */
    installed() {
      const store = path.join(root, 'node_modules/.pnpm');
      if (fs.existsSync(store)) return fs.readdirSync(store).map((id) => id.replace(/(?<=.)@.*/, '').replace('+', '/'));
      const lock = JSON.parse(fs.readFileSync(path.join(root, 'node_modules/.package-lock.json'), 'utf8'));
      return Object.keys(lock.packages).map((folder) => folder.split('node_modules/').at(-1));
    },
    remove: () => fs.rmSync(root, { recursive: true, force: true }),
  };
}
