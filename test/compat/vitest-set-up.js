import { checkSetUp } from './checks.js';
import { VITE, VITEST } from './versions.js';

/** `imports` and `test` are source text, for the top of the config file and for its `test` entry. */
export function checkVitest(
  name,
  { vitest, suite, packages, files, plugin = false, imports = '', test = '', ...rest },
) {
  const reporters = plugin ? '' : "reporters: ['failsite/vitest'],";
  const source = `import { failsite } from 'failsite/vitest';
    ${imports}
    export default { plugins: [${plugin ? 'failsite()' : ''}], test: { globals: true, ${reporters} ${test} } };`;
  checkSetUp(`Vitest ${vitest}, ${name}`, {
    type: 'module',
    command: 'npx vitest run',
    ...rest,
    runner: 'vitest',
    packages: { vitest: VITEST[vitest], vite: VITE[vitest], ...packages },
    paths: suite.paths,
    files: { ...suite.files, ...files, 'vitest.config.js': source },
  });
}
