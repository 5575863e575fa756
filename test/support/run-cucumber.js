import fs from 'node:fs';
import path from 'node:path';
import { createProject } from './project.js';

const PACKAGE = 'node_modules/@cucumber/cucumber';

/** A project with its own copy of Cucumber, which looks for a formatter from where it really lies. */
export function cucumberProject(files, settings) {
  const project = createProject(files, settings);
  const filter = (file) => !/\.(?:map|d\.ts)$/.test(file);
  fs.cpSync(PACKAGE, path.join(project.root, PACKAGE), { recursive: true, filter });
  fs.mkdirSync(path.join(project.root, 'node_modules/.bin'));
  fs.symlinkSync('../@cucumber/cucumber/bin/cucumber.js', path.join(project.root, 'node_modules/.bin/cucumber-js'));
  const bare = (args, env) => project.node([`${PACKAGE}/bin/cucumber.js`, ...args], { env });
  const cucumber = ({ args = [], options = {}, env } = {}) =>
    bare(['--format', 'failsite/cucumber', '--format-options', JSON.stringify(options), ...args], env);
  return { ...project, bare, cucumber };
}

/** Lines of a report, as they stand under its header. */
export const block = (...lines) => lines.map((line) => line && `  ${line}`).join('\n');
