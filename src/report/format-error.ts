import { checkOptions, FORMAT_RULES } from '../options/check.js';
import { buildFailure } from '../site/build.js';
import { claimOfNodeAssert, claimOfOurs } from '../failure/claims.js';
import { explain } from '../failure/explain.js';
import { describeThrown } from '../failure/describe.js';
import { workingDirectory } from '../base/host.js';
import type { FormatOptions } from '../options/options.js';
import { Project } from '../source/project.js';
import { wholeText } from '../render/long-text.js';
import { createStyle } from '../render/style.js';
import { renderBody } from '../render/text.js';
import { originalText, warningFor } from './fallback.js';
import { createRedactingViewer, withheldText } from './withhold.js';

/** The reporters' text for any thrown value. It throws for a bad option, and never for the value. */
export function formatError(error: unknown, options: FormatOptions = {}): string {
  checkOptions(options, FORMAT_RULES);
  const project = new Project(options.root ?? workingDirectory());
  const colors = options.colors ?? false;
  const viewOf = createRedactingViewer(options, project);
  const style = createStyle(options, project, colors);
  const thrown = describeThrown(error, {
    explain(each, secrets) {
      const claim = claimOfNodeAssert(each) ?? claimOfOurs(each);
      return claim && explain(claim, secrets);
    },
  });
  try {
    return renderBody(viewOf(buildFailure(thrown, {}, project)), style).join('\n');
  } catch (fault) {
    const text = originalText(thrown);
    if (options.transform) return renderBody(withheldText([], text, fault, project), style).join('\n');
    return `${wholeText(text, colors)}\n${warningFor(fault)}`;
  }
}
