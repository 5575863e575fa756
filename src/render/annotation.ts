import type { View } from '../failure/view.js';
import { isOwnCode } from '../stack/frame.js';
import { relativePath } from '../stack/paths.js';
import { renderDetails } from './scenario.js';
import { titleOf } from './text.js';
import type { Style } from './style.js';

// GitHub cuts an annotation's message at 64 KB.
const LONGEST_MESSAGE = 16_000;

const escapeData = (text: string) => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string) => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** A workflow command that annotates the site. GitHub wants paths relative to the `workspace` that it checked out. */
export function renderAnnotation(
  view: View,
  plain: Style,
  workspace: string,
  body = renderDetails(view, plain),
): string {
  const [test, ...others] = view.failure.tests;
  const place = view.focus && isOwnCode(view.focus) ? view.focus : undefined;
  const file = place?.file ?? test?.file;
  const properties = Object.entries({
    file: file && relativePath(workspace, file),
    line: place?.line,
    col: place?.column,
    title: test && titleOf(test, plain) + (others.length > 0 ? ` (and ${others.length} more)` : ''),
  }).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${escapeProperty(String(value))}`));
  const text = body.join('\n');
  const message = text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text;
  return `::error ${properties.join(',')}::${escapeData(message)}`;
}
