import { execute } from './project.js';

const listUnder = (heading, output) =>
  new RegExp(`^${heading}\\n((?: {2}.*\\n)+)`, 'm').exec(output)?.[1].match(/(?<=^ {2}).+/gm) ?? [];

/** The commands of the `Rerun` list. A lone failure's is on the heading's line. */
export const commandsOf = (output) => listUnder('Rerun', output.replace(/^Rerun(?= {2})/m, 'Rerun\n'));

/** The lines of the `Failures` list. */
export const faultsOf = (output) => listUnder('Failures', output);

/** Runs the first command of the list in a shell, as a user would who stands in `cwd`. */
export const rerun = (output, cwd) => execute('sh', ['-c', commandsOf(output)[0]], { cwd });
