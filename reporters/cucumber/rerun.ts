import type { TestRef } from '../../src/failure/failure.js';
import type { Project } from '../../src/project.js';
import { pathArgument, shellCommand } from '../../src/report/command.js';

// The flags without which the same step definitions would not load.
const SET_UP = /^(?:-[cilpr]|--(?:config|import|language|loader|profile|require|require-module))$/;

function setUpWords(argv: readonly string[]): string[] {
  return argv.flatMap((word, at) => {
    if (SET_UP.test(word)) return argv.slice(at, at + 2);
    return SET_UP.test(word.split('=', 1)[0] ?? '') ? word : [];
  });
}

/** Names each scenario by its line, as `features/a.feature:3:9`. */
export function rerunCommand(tests: TestRef[], project: Project, argv: readonly string[]): string | undefined {
  const paths = new Map<string, string>();
  for (const { file, line } of tests) {
    if (file && line) paths.set(file, `${paths.get(file) ?? pathArgument(project.relative(file))}:${line}`);
  }
  return paths.size > 0 ? shellCommand(['npx', 'cucumber-js', ...setUpWords(argv), ...paths.values()]) : undefined;
}
