import type { Occurrences, Section } from '../view/section.js';
import { isOwnCode } from '../stack/frame.js';
import { relativePath } from '../stack/paths.js';
import { cutLine } from '../base/clean-text.js';
import { headline } from './message.js';
import { renderSectionBody } from './section.js';
import { placeOf, titleOf, type Style } from './style.js';

// GitHub's runner keeps 4,096 UTF-16 units of a message (`_maxIssueMessageLength` in its ExecutionContext.cs). It
// masks secrets first, which may lengthen the text.
const LONGEST_MESSAGE = 4_000;
const LONGEST_OPENING = 300;
/** The usual limits for each text of a report, and then ever tighter ones. */
const ROOMS = [
  undefined,
  { lines: 80, lineChars: 1_000 },
  { lines: 40, lineChars: 500 },
  { lines: 20, lineChars: 300 },
  { lines: 10, lineChars: 200 },
  { lines: 6, lineChars: 120 },
];
/** Enough for the count of what `cutLine` leaves out. */
const NOTE_LENGTH = 30;

const escapeData = (text: string) => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string) => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** A report that is too long is cut by the log's rules, only sooner. If that is not enough, it loses its end. */
function fitted({ same, during }: Section, plain: Style): string {
  const [first] = same;
  const { error, focus } = first.view;
  const textOf = (tests: Occurrences, room?: Style['room']) =>
    renderSectionBody({ same: tests, variants: [], during }, { ...plain, room }).join('\n');
  const whole = textOf(same);
  if (whole.length <= LONGEST_MESSAGE) return whole;
  const lines = [headline(error), ...(focus ? [`at ${placeOf(focus, plain)}`] : [])];
  const opening = `${lines.map((line) => cutLine(line, LONGEST_OPENING)).join('\n')}\n\n`;
  const most = LONGEST_MESSAGE - opening.length - NOTE_LENGTH;
  const fitting = ROOMS.findIndex((room) => textOf([first], room).length <= most);
  return opening + cutLine(textOf(same, ROOMS.at(fitting)), most);
}

/** A workflow command that annotates a fault's first site. GitHub wants paths relative to the `workspace` that it checked out. */
export function renderAnnotation(
  section: Section,
  plain: Style,
  workspace: string,
  level: 'error' | 'warning',
): string {
  const [{ test, view }, ...others] = section.same;
  const place = view.focus && isOwnCode(view.focus) && !view.focus.unmapped ? view.focus : undefined;
  const file = place?.file ?? test.file;
  const properties = Object.entries({
    file: file && relativePath(workspace, file),
    line: place?.line,
    col: place?.column,
    title: titleOf(test, plain) + (others.length > 0 ? ` (and ${others.length} more)` : ''),
  }).flatMap(([key, value]) => (value === undefined ? [] : `${key}=${escapeProperty(String(value))}`));
  return `::${level} ${properties.join(',')}::${escapeData(fitted(section, plain))}`;
}
