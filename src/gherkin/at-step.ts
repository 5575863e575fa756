import type * as Ast from './syntax.js';
import type { Failure, Scenario, ScenarioLine, StepStatus } from '../failure/failure.js';
import { displayWidth } from '../base/width.js';
import { exampleFor, fillIn, valuesOf, type Case, type Example } from './cases.js';

export interface FailedStep extends Pick<Scenario, 'definition' | 'snippets'> {
  within: Case;
  step: Ast.Step;
  statusOf(step: Ast.Step): StepStatus | undefined;
}

const CELL_ESCAPES: Record<string, string> = { '|': '\\|', '\n': '\\n' };

const plainLine = (line: number, text: string): ScenarioLine => ({ line, depth: 2, keyword: '', text });

function heading({ location, keyword, name }: Ast.Heading, depth = 0): ScenarioLine {
  return { line: location.line, depth, keyword: `${keyword}: `, text: name };
}

function tableLines(rows: readonly Ast.TableRow[], example?: Example): ScenarioLine[] {
  const texts = rows.map(({ cells }) =>
    cells.map(({ value }) => fillIn(value, example).replace(/[|\n]/g, (char) => CELL_ESCAPES[char] ?? char)),
  );
  const widths: number[] = [];
  for (const cells of texts) cells.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, displayWidth(cell))));
  const pad = (cell: string, at: number) => cell + ' '.repeat((widths[at] ?? 0) - displayWidth(cell));
  return rows.map(({ location }, at) => plainLine(location.line, `| ${texts[at]?.map(pad).join(' | ')} |`));
}

function docStringLines({ location, delimiter, mediaType = '', content }: Ast.DocString, example?: Example) {
  const texts = [delimiter + mediaType, ...(content ? content.split('\n') : []), delimiter];
  return texts.map((text, at) => plainLine(location.line + at, fillIn(text, example)));
}

function scenarioLines(failed: FailedStep): ScenarioLine[] {
  const { rule, backgrounds, scenario, example } = failed.within;

  function stepLines(step: Ast.Step): ScenarioLine[] {
    const { location, keyword, text, dataTable, docString } = step;
    const values = exampleFor(step, failed.within);
    const line = { line: location.line, depth: 1, keyword, text: fillIn(text, values), status: failed.statusOf(step) };
    if (step !== failed.step) return [line];
    return [
      line,
      ...tableLines(dataTable?.rows ?? [], values),
      ...(docString ? docStringLines(docString, values) : []),
    ];
  }

  const header = example?.table.tableHeader;
  return [
    ...(rule ? [heading(rule)] : []),
    ...backgrounds.flatMap((background) => [heading(background), ...background.steps.flatMap(stepLines)]),
    ...(scenario ? [heading({ ...scenario, name: fillIn(scenario.name, example) })] : []),
    ...(scenario?.steps.flatMap(stepLines) ?? []),
    ...(header ? [heading(example.table, 1), ...tableLines([header, example.row])] : []),
  ].sort((a, b) => a.line - b.line);
}

/** `failure` with its site moved to a step of the feature file. */
export function atStep(failure: Failure, failed: FailedStep): Failure {
  const { within, step, definition, snippets } = failed;
  const example = exampleFor(step, within);
  const scenario: Scenario = {
    step: step.keyword + fillIn(step.text, example),
    lines: scenarioLines(failed),
    example: example && { line: example.row.location.line, values: Object.fromEntries(valuesOf(example)) },
    definition,
    snippets,
  };
  return {
    ...failure,
    site: { file: within.file, line: step.location.line, kind: 'test' },
    siteKind: 'step',
    scenario,
  };
}
