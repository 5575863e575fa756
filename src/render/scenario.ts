import type { Attachment, Scenario, ScenarioLine, StepStatus } from '../failure/failure.js';
import type { View } from '../view/view.js';
import { samePlace, type Frame } from '../stack/frame.js';
import { oneLine } from '../base/clean-text.js';
import { markOrigin, renderEntries } from './frames.js';
import { highlight } from './highlight.js';
import { renderCall, renderMessage, renderNotes, renderValues } from './message.js';
import { indent, paragraphs, placeOf, plural, type Style } from './style.js';
import { renderBody } from './text.js';

const ARGUMENT_LINES = 30;

export const STATUS_COLORS = {
  passed: 'green',
  failed: 'red',
  skipped: 'cyan',
  undefined: 'yellow',
  ambiguous: 'red',
  pending: 'yellow',
} as const satisfies Record<StepStatus, string>;

const MARKS: Record<StepStatus, string> = {
  passed: '✓',
  failed: '✗',
  skipped: '-',
  undefined: '?',
  ambiguous: '?',
  pending: '?',
};

const DEFINITION_NOTES: Record<string, string | undefined> = {
  wait: 'the step was waiting here:',
  promise: 'the step was waiting for a promise made here:',
  declaration: 'the step is defined here:',
};

const isStep = ({ depth, keyword }: ScenarioLine) => depth === 1 && keyword !== '' && !keyword.endsWith(': ');

/** With `contextLines`, only that many steps on each side of the failed one. */
function nearSite(lines: ScenarioLine[], site: Frame, { contextLines = Infinity }: Style): ScenarioLine[] {
  const steps = lines.filter(isStep);
  const at = steps.findIndex(({ line }) => line === site.line);
  const far = new Set(steps.filter((_, index) => Math.abs(index - at) > contextLines));
  const near = lines.filter((line) => !far.has(line));
  // A heading goes with the last of its steps.
  const headed = (list: ScenarioLine[]) =>
    list.filter((line, index) => line.depth === 0 && list[index + 1]?.depth === 1);
  const emptied = headed(lines).filter((line) => !headed(near).includes(line));
  return near.filter((line) => !emptied.includes(line));
}

function renderSteps({ lines: all }: Scenario, site: Frame, { trace }: View, style: Style): string[] {
  const { colors } = style;
  const { bold, dim, red } = colors;
  const lines = nearSite(all, site, style);
  const width = String(lines.at(-1)?.line ?? '').length;
  const blank = `  ${dim(`${' '.repeat(width)} |`)}`;

  function draw({ line, depth, keyword, text, status }: ScenarioLine): string[] {
    const gutter = `${String(line).padStart(width)} |`;
    const space = '  '.repeat(depth);
    const words = oneLine(keyword + text).trimEnd();
    if (line === site.line)
      return [`${bold(red('>'))} ${gutter} ${space}${bold(words)}`, `${blank} ${space}${bold(red('^'))}`];
    const mark = status ? colors[STATUS_COLORS[status]](MARKS[status]) : ' ';
    return [`${mark} ${dim(gutter)}${words && ` ${space}${status === 'skipped' ? dim(words) : words}`}`];
  }

  // The failed step's table or doc string is the run of lines without a keyword that follows it.
  const start = lines.findIndex(({ line }) => line === site.line) + 1;
  const next = lines.findIndex(({ keyword }, at) => at >= start && keyword !== '');
  const end = next < 0 ? lines.length : next;
  const over = trace === 'full' ? 0 : end - start - ARGUMENT_LINES;
  if (over <= 0) return lines.flatMap(draw);
  const cut = `${blank}     ${dim(`… ${plural(over, 'more line')}; FAILSITE_TRACE=full shows all`)}`;
  return [...lines.slice(0, end - over).flatMap(draw), cut, ...lines.slice(end).flatMap(draw)];
}

/** The step definition's line, where it is to be shown although the error's stack does not have it. */
export function definitionToAdd({ failure: { scenario, error }, trace }: View): Scenario['definition'] {
  const definition = scenario?.definition;
  const isOnStack = error.frames.some((frame) => samePlace(frame, definition?.site));
  return isOnStack || trace === 'none' || trace === 'site' ? undefined : definition;
}

/** The frames, with the source lines of the origin and of the step definition. */
function renderCode(view: View, style: Style): string[] {
  const { failure, error, trace } = view;
  const definition = failure.scenario?.definition?.site;
  const marked = { quoted: definition };
  const entries = error.entries.filter((entry) => entry.type !== 'frame' || !samePlace(entry.frame, failure.site));
  const found = entries.findIndex((entry) => entry.type === 'frame' && samePlace(entry.frame, definition));
  const at = found < 0 ? entries.length : found;
  const added = definitionToAdd(view);
  const note = added && DEFINITION_NOTES[added.siteKind];
  return [
    ...renderValues(view, style),
    ...renderCall(trace === 'none' ? { ...error, call: undefined } : error, style),
    ...renderEntries(entries.slice(0, at), markOrigin(error.origin, style), style),
    ...renderEntries(entries.slice(at), marked, style),
    ...(note ? [style.colors.yellow(note)] : []),
    ...renderEntries(added ? [{ type: 'frame', frame: added.site }] : [], marked, style),
  ];
}

export function renderSnippets({ failure, trace }: View, { colors }: Style): string[] {
  const snippets = trace === 'none' ? [] : (failure.scenario?.snippets ?? []);
  return paragraphs(...snippets.map((code) => code.split('\n').map((line) => highlight(oneLine(line), colors))));
}

function renderAttachment({ mediaType, fileName, text }: Attachment, view: View, style: Style): string[] {
  const label = style.colors.dim(oneLine(`Attached (${[fileName, mediaType].filter(Boolean).join(', ')})`));
  if (!text) return [label];
  const lines = renderMessage({ name: '', message: text.trimEnd(), entries: [], hidden: [] }, view, style);
  return lines.length === 1 ? [`${label} ${lines[0]}`] : [label, ...indent(lines)];
}

export const renderAttachments = (view: View, style: Style): string[] =>
  (view.failure.attachments ?? []).flatMap((attachment) => renderAttachment(attachment, view, style));

/** The Examples row that gave the failed step its values, if one did. */
export function renderExample({ failure: { scenario } }: View): string[] {
  if (!scenario?.example) return [];
  const values = Object.entries(scenario.example.values).map(([name, value]) => `${name}=${value}`);
  return [oneLine(`(example at line ${scenario.example.line}: ${values.join(', ')})`)];
}

function renderScenario(scenario: Scenario, site: Frame, view: View, style: Style): string[] {
  const { cyan, dim } = style.colors;
  const row = scenario.example && placeOf({ file: site.file, line: scenario.example.line }, style);
  const place = `${dim('at')} ${cyan(placeOf(site, style))}${row ? ` ${dim('with the example at')} ${cyan(row)}` : ''}`;
  const notes = renderNotes(view, style);
  return paragraphs(
    renderSteps(scenario, site, view, style),
    [place],
    renderBody(view, style, paragraphs(renderCode(view, style), renderSnippets(view, style), notes)),
  );
}

/** Any failure without its header: a failed Gherkin step opens with its scenario, and attachments come last. */
export function renderDetails(view: View, style: Style): string[] {
  const { scenario, site } = view.failure;
  return paragraphs(
    scenario && site ? renderScenario(scenario, site, view, style) : renderBody(view, style),
    renderAttachments(view, style),
  );
}
