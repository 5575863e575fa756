import { environment } from '../../base/host.js';
import { renderAnnotation } from '../../render/annotation.js';
import { createStyle } from '../../render/style.js';
import { Project } from '../../source/project.js';
import { wantsAnnotations } from '../github.js';
import type { Output } from './output.js';

/** One workflow command of GitHub Actions for each fault. */
export const annotations: Output = {
  job: 'write annotations',
  write({ faults, options, style: { project } }, outlets) {
    if (!wantsAnnotations(options) || faults.length === 0) return;
    const plain = createStyle(options, project, false);
    const workspace = new Project(environment('GITHUB_WORKSPACE') ?? project.root).root;
    const commands = faults.map(({ same, isWarning }) =>
      renderAnnotation(same, plain, workspace, isWarning ? 'warning' : 'error'),
    );
    outlets.annotate(commands.join('\n'));
  },
};
