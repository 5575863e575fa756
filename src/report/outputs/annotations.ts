import { environment } from '../../base/host.js';
import { renderAnnotation } from '../../render/annotation.js';
import { createStyle } from '../../render/style.js';
import { Project } from '../../source/project.js';
import { wantsAnnotations } from '../github.js';
import type { Output } from './output.js';

/** One workflow command of GitHub Actions for each failure. */
export const annotations: Output = {
  job: 'write annotations',
  write({ entries, options, style: { project } }, outlets) {
    if (!wantsAnnotations(options) || entries.length === 0) return;
    const plain = createStyle(options, project, false);
    const workspace = new Project(environment('GITHUB_WORKSPACE') ?? project.root).root;
    const commands = entries.map(({ view, isWarning }) =>
      renderAnnotation(view, plain, workspace, isWarning ? 'warning' : 'error'),
    );
    outlets.annotate(commands.join('\n'));
  },
};
