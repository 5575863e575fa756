import { checkOptions, FORMAT_RULES } from './check-options.js';
import { buildFailure } from './failure/build.js';
import { describeThrown } from './failure/thrown.js';
import { createViewer } from './failure/view.js';
import { workingDirectory } from './host.js';
import type { FormatOptions } from './options.js';
import { Project } from './project.js';
import { cleanText } from './render/clean-text.js';
import { createStyle } from './render/style.js';
import { renderBody } from './render/text.js';
import { originalText, warningFor } from './report/fallback.js';

/** The reporters' text for any thrown value. It throws for a bad option, and never for the value. */
export function formatError(error: unknown, options: FormatOptions = {}): string {
  checkOptions(options, FORMAT_RULES);
  const project = new Project(options.root ?? workingDirectory());
  const colors = options.colors ?? false;
  const viewOf = createViewer(options, project);
  const thrown = describeThrown(error);
  try {
    return renderBody(viewOf(buildFailure(thrown, {}, project)), createStyle(options, project, colors)).join('\n');
  } catch (fault) {
    return `${cleanText(originalText(thrown), colors)}\n${warningFor(fault)}`;
  }
}
