import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { renderJson } from '../../render/json.js';
import type { Output } from './output.js';

/** A reader of `file` sees its old content or its new, never a part. */
function writeAtomically(file: string, content: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  // Renaming over a device or a pipe, such as /dev/stdout, would replace it.
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return fs.writeFileSync(file, content);
  const target = existing ? fs.realpathSync(file) : file;
  const temporary = `${target}.${randomUUID()}.tmp`;
  try {
    fs.writeFileSync(temporary, content, { flag: 'wx' });
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** The file that `outputFile` asks for, also for a run with no failure. */
export const jsonFile: Output = {
  job: 'write outputFile',
  isWanted: ({ outputFile }) => !!outputFile,
  needsArchive: true,
  write({ archive, faults, commonErrors, options: { outputFile = '' }, style: { project } }) {
    const numbers = new Map(faults.map((fault, at) => [fault, at]));
    const groups = [...archive.entries].map(([{ fault }, kept]) => ({ ...kept, fault: numbers.get(fault) ?? 0 }));
    writeAtomically(
      path.resolve(project.root, outputFile),
      renderJson(groups, (test) => commonErrors.of(test)?.aside, project),
    );
  },
};
