import { execute } from './project.js';

/** The commands of the `Rerun` list. */
export const commandsOf = (output) =>
  [
    ...output
      .slice(output.indexOf('\nRerun\n'))
      .matchAll(/^ {2}\S.*? {2}.* {2}((?:[A-Z_]+=|\(cd |node |npx |pnpm |yarn ).*)$/gm),
  ].map(([, command]) => command);

/** Runs the first command of the list in a shell, as a user would who stands in `cwd`. */
export const rerun = (output, cwd) => execute('sh', ['-c', commandsOf(output)[0]], { cwd });
