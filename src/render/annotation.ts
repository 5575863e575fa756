import type { Occurrences } from '../view/section.js';
import { isOwnCode } from '../stack/frame.js';
import { relativePath } from '../stack/paths.js';
import { cutLine } from '../base/clean-text.js';
import { keepEnds } from './cut.js';
import { headline } from './message.js';
import { renderSectionBody } from './section.js';
import { placeOf, titleOf, type Style } from './style.js';

// GitHub's runner keeps 4,096 UTF-16 units of a message (`_maxIssueMessageLength` in its ExecutionContext.cs). It
// masks secrets first, which may lengthen the text.
const LONGEST_MESSAGE = 4_000;
const LONGEST_OPENING = 500;

const escapeData = (text: string) => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string) => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** A report that is too long loses its middle, so it opens with what must not be lost. */
function fitted(same: Occurrences, plain: Style): string {
  const [{ view }] = same;
  const text = renderSectionBody({ same, variants: [] }, plain).join('\n');
  if (text.length <= LONGEST_MESSAGE) return text;
  const lines = [headline(view.error), ...(view.focus ? [`at ${placeOf(view.focus, plain)}`] : [])];
  const opening = `${lines.map((line) => cutLine(line, LONGEST_OPENING)).join('\n')}\n\n`;
  const gap = (count: number) => `\n… ${count} more characters; the log has them\n`;
  return opening + keepEnds(text, LONGEST_MESSAGE - opening.length - gap(text.length).length, gap);
}

/** A workflow command that annotates a fault's first site. GitHub wants paths relative to the `workspace` that it checked out. */
export function renderAnnotation(
  same: Occurrences,
  plain: Style,
  workspace: string,
  level: 'error' | 'warning',
): string {
  const [{ test, view }, ...others] = same;
  const place = view.focus && isOwnCode(view.focus) && !view.focus.unmapped ? view.focus : undefined;
  const file = place?.file ?? test.file;
  const properties = Object.entries({
    file: file && relativePath(workspace, file),
    line: place?.line,
    col: place?.column,
    title: titleOf(test, plain) + (others.length > 0 ? ` (and ${others.length} more)` : ''),
  }).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${escapeProperty(String(value))}`));
  return `::${level} ${properties.join(',')}::${escapeData(fitted(same, plain))}`;
}
