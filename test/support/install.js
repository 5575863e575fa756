// Lays out one node_modules folder outside the checkout, with a copy of the built package in it, as a user
// would have. Each test's project is a folder beside it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export default function install({ provide }) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'failsite-test-')));
  const modules = path.join(home, 'node_modules');
  fs.mkdirSync(modules);
  for (const name of fs.readdirSync('node_modules').filter((entry) => !entry.startsWith('.'))) {
    fs.symlinkSync(path.resolve('node_modules', name), path.join(modules, name), 'junction');
  }
  for (const name of ['package.json', 'dist']) {
    fs.cpSync(name, path.join(modules, 'failsite', name), { recursive: true });
  }
  provide('home', home);
  return () => fs.rmSync(home, { recursive: true, force: true });
}
