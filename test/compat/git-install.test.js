import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, inject, test } from 'vitest';
import { install } from './install.js';
import { mustRun } from './shell.js';

/** A repository with one commit, of the working tree without what git ignores. */
async function commitWorkingTree() {
  const repository = fs.mkdtempSync(path.join(inject('home'), 'repository-'));
  const isIgnored = (file) => ['.git', 'node_modules', 'dist'].includes(file);
  for (const name of fs.readdirSync('.').filter((file) => !isIgnored(file))) {
    fs.cpSync(name, path.join(repository, name), { recursive: true });
  }
  const settings = '-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false';
  await mustRun(`git init --quiet && git add --all && git ${settings} commit --quiet -m Copy`, repository);
  return repository;
}

test('an install from a git URL builds the package', async () => {
  const project = await install({
    node: 20,
    packages: { failsite: `git+${pathToFileURL(await commitWorkingTree())}` },
    files: {
      'main.cjs': `const { fail } = require('failsite');\n[1].forEach(() => fail('no sale'));\n`,
    },
  });
  const folder = path.join(project.root, 'node_modules/failsite');
  const manifest = fs.readFileSync(path.join(folder, 'package.json'), 'utf8');
  const named = manifest.match(/(?<=")(?:\.\/)?dist\/[^"]+/g);
  expect(named.filter((file) => !fs.existsSync(path.join(folder, file)))).toEqual([]);

  const { stdout, status } = await project.shell('node main.cjs 2>&1 | npx failsite');
  expect(stdout).toContain('no sale');
  expect(stdout.match(/^ +at .*\d\)?/gm)).toEqual(['    at main.cjs:2:19', '    at Object.<anonymous> (main.cjs:2:5)']);
  expect(status).toBe(0);
});
