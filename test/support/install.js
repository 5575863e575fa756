import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/**
 * Makes a folder outside the checkout whose node_modules has a copy of the built package, as a user's would,
 * and links to the packages in `from`. Projects are made within that folder.
 */
export function layOutModules(from = 'node_modules') {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'failsite-test-')));
  const modules = path.join(home, 'node_modules');
  fs.mkdirSync(modules);
  for (const name of fs.readdirSync(from).filter((entry) => !entry.startsWith('.') && entry !== 'failsite')) {
    fs.symlinkSync(path.resolve(from, name), path.join(modules, name), 'junction');
  }
  // For the commands that a report prints, which start with `npx`.
  fs.symlinkSync(path.resolve(from, '.bin'), path.join(modules, '.bin'), 'junction');
  for (const name of ['package.json', 'dist']) {
    fs.cpSync(name, path.join(modules, 'failsite', name), { recursive: true });
  }
  return home;
}

export default function install({ provide }) {
  const home = layOutModules();
  provide('home', home);
  return () => fs.rmSync(home, { recursive: true, force: true });
}
