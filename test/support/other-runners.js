// Mocha, node:test and Playwright, each with the README's line.
import path from 'node:path';
import { createProject, execute } from './project.js';

const COMMANDS = {
  mocha: (project, reporter) => [project.bin('mocha'), ...(reporter ? ['--reporter', reporter] : [])],
  'node-test': (_, reporter) => ['--test', '--test-reporter', reporter || 'spec'],
  playwright: (project, reporter) => [project.bin('playwright'), 'test', '--reporter', reporter || 'list'],
};

/** A project whose `test` runs `runner`. `reporter` names another than failsite's, and an empty one is the stock one. */
export function projectFor(runner, files) {
  const project = createProject(files);
  // Mocha is linked here, and looks for a reporter from where it really lies.
  const NODE_PATH = path.join(project.root, '../node_modules');
  return {
    ...project,
    test: ({ args = [], env, reporter = `failsite/${runner}` } = {}) =>
      project.node([...COMMANDS[runner](project, reporter), ...args], { env: { NODE_PATH, ...env } }),
    shell: (command) => execute('sh', ['-c', command], { cwd: project.root, env: { NODE_PATH } }),
  };
}
