import fs from 'node:fs';
import { environment } from '../../base/host.js';
import { wantsAnnotations } from '../../options/reporter.js';
import { renderJobSummary } from '../../render/job-summary.js';
import { createStyle } from '../../render/style.js';
import { Project } from '../../source/project.js';
import type { Frame } from '../../stack/frame.js';
import { relativePath } from '../../stack/paths.js';
import { chooseCommands } from '../rerun/choose.js';
import type { Output } from './output.js';

/** GitHub drops the whole summary of a step that has over 1 MiB. Some is left for what the runner writes after us. */
const ROOM = 1024 * 1024 - 128 * 1024;
const LONGEST_COMMANDS = 1_000;

function linker(root: string): (frame: Frame) => string | undefined {
  const [server, repository, commit] = ['SERVER_URL', 'REPOSITORY', 'SHA'].map((name) => environment(`GITHUB_${name}`));
  const workspace = new Project(environment('GITHUB_WORKSPACE') ?? root).root;
  return ({ file, line }) => {
    const parts = relativePath(workspace, file).split('/');
    const isInRepository = server && repository && commit && file.startsWith(`${workspace}/`);
    return isInRepository
      ? `${server}/${repository}/blob/${commit}/${parts.map(encodeURIComponent).join('/')}#L${line}`
      : undefined;
  };
}

/** The faults on the page of a run on GitHub, which shows only ten annotations for a step. */
export const jobSummary: Output = {
  job: 'write the job summary',
  isWanted: (options) => wantsAnnotations(options) && !!environment('GITHUB_STEP_SUMMARY'),
  needsArchive: true,
  write({ listed, archive, options, commandFor, style: { project } }) {
    const entries = listed.flatMap((entry) => {
      const section = archive.sectionOf(entry);
      return section ? { row: entry.row, section } : [];
    });
    if (entries.length === 0) return;
    const file = environment('GITHUB_STEP_SUMMARY') ?? '';
    const tests = listed.map(({ row }) => row.toRerun ?? row.tests);
    const commands = chooseCommands(tests, project.cwd, commandFor, (all) => all.join().length <= LONGEST_COMMANDS);
    const room = ROOM - (fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0);
    const summarised = { entries, commands, linkTo: linker(project.root) };
    fs.appendFileSync(file, renderJobSummary(summarised, createStyle(options, project, false), room));
  },
};
