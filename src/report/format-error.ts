import { checkOptions, FORMAT_RULES } from '../options/check.js';
import { buildFailure } from '../site/build.js';
import { describeThrown } from '../capture/describe.js';
import { createViewer } from '../view/view.js';
import { workingDirectory } from '../base/host.js';
import type { FormatOptions } from '../options/options.js';
import { Project } from '../source/project.js';
import { cleanText } from '../base/clean-text.js';
import { createStyle } from '../render/style.js';
import { renderBody } from '../render/text.js';
import { originalText, warningFor } from './fallback.js';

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
