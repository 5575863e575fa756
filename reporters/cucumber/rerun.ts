import { pathArgument, shellCommand } from '../../src/report/command.js';

/** A scenario, or one row of an outline, as Cucumber's command line names it. */
export interface Address {
  uri: string;
  line: number;
}

// The flags without which the same step definitions would not load.
const SET_UP = /^(?:-[cilpr]|--(?:config|import|language|loader|profile|require|require-module))$/;

function setUpWords(argv: readonly string[]): string[] {
  return argv.flatMap((word, at) => {
    if (SET_UP.test(word)) return argv.slice(at, at + 2);
    return SET_UP.test(word.split('=', 1)[0] ?? '') ? word : [];
  });
}

export function rerunCommand(addresses: Address[], argv: readonly string[]): string | undefined {
  const paths = new Map<string, string>();
  for (const { uri, line } of addresses) paths.set(uri, `${paths.get(uri) ?? pathArgument(uri)}:${line}`);
  return paths.size > 0 ? shellCommand(['npx', 'cucumber-js', ...setUpWords(argv), ...paths.values()]) : undefined;
}
