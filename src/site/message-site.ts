import type { Project } from '../source/project.js';
import { isOwnCode, type Frame } from '../stack/frame.js';
import { stripColors } from '../base/clean-text.js';

// How compilers place a syntax or type error.
const PLACES = [
  /^(?:\w*Error: )?(?<file>\S.*?\.\w+): .* \((?<line>\d+):(?<column0>\d+)\):?$/, // Babel
  /[,╭][-─]\[ ?(?<file>.+?):(?<line>\d+):(?<column>\d+) ?\]/, // swc, Oxc
  /^\s*(?:File: )?(?<file>\S.*?\.\w+):(?<line>\d+):(?<column0>\d+): ERROR/, // esbuild
  /^\s*(?:File: )?(?<file>\S.*?\.\w+):(?<line>\d+)(?::(?<column>\d+))?(?:$| - error)/, // TypeScript, Vite, Node
];

/** The first place in the user's code that the message of a file that failed to compile names. */
export function siteInMessage(message: string, project: Project, testFile?: string): Frame | undefined {
  const lines = stripColors(message.slice(0, 20_000)).split('\n');
  for (const text of lines.filter(({ length }) => length < 1_000)) {
    for (const pattern of PLACES) {
      const { file, line, column, column0 } = pattern.exec(text)?.groups ?? {};
      if (!file) continue;
      const place = { file, line: Number(line), column: column0 ? Number(column0) + 1 : Number(column ?? 1) };
      const frame = project.frame(place, testFile);
      if (isOwnCode(frame) && project.source(frame.file)?.line(place.line) !== undefined) return frame;
    }
  }
  return undefined;
}
