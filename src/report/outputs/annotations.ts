import { environment } from '../../base/host.js';
import { renderAnnotation } from '../../render/annotation.js';
import { createStyle } from '../../render/style.js';
import { Project } from '../../source/project.js';
import { wantsAnnotations } from '../../options/reporter.js';
import type { Output } from './output.js';

/** One workflow command of GitHub Actions for each entry of the ending. */
export const annotations: Output = {
  job: 'write annotations',
  isWanted: wantsAnnotations,
  needsArchive: true,
  write({ listed, archive, options, style: { project } }, outlets) {
    if (listed.length === 0) return;
    const plain = createStyle(options, project, false);
    const workspace = new Project(environment('GITHUB_WORKSPACE') ?? project.root).root;
    const commands = listed.flatMap((entry) => {
      const [section, isWarning] = [archive.sectionOf(entry), 'isWarning' in entry.of && entry.of.isWarning];
      return section ? renderAnnotation(section, plain, workspace, isWarning ? 'warning' : 'error') : [];
    });
    outlets.annotate(commands.join('\n'));
  },
};
