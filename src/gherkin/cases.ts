import type * as Ast from './syntax.js';

export interface Example {
  table: Ast.Examples;
  row: Ast.TableRow;
}

/** One run of a scenario: an outline has one for each Examples row. */
export interface Case {
  /** The feature file, as `Project.resolve` spells it. */
  file: string;
  feature: Ast.Feature;
  rule?: Ast.Rule;
  /** The feature's, and then the rule's. */
  backgrounds: Ast.Background[];
  /** Missing where a background runs by itself, or which scenario it ran for is not known. */
  scenario?: Ast.Scenario;
  example?: Example;
}

const backgroundsOf = (children: readonly Ast.RuleChild[]) => children.flatMap(({ background }) => background ?? []);

function examplesOf({ examples }: Ast.Scenario): (Example | undefined)[] {
  const rows = examples.flatMap((table) => table.tableBody.map((row) => ({ table, row })));
  return rows.length > 0 ? rows : [undefined];
}

export function casesOf(feature: Ast.Feature, file: string): Case[] {
  return feature.children.flatMap((child) => {
    const { rule } = child;
    const backgrounds = [...backgroundsOf(feature.children), ...backgroundsOf(rule?.children ?? [])];
    return (rule?.children ?? [child]).flatMap(({ scenario }) =>
      scenario ? examplesOf(scenario).map((example) => ({ file, feature, rule, backgrounds, scenario, example })) : [],
    );
  });
}

/** In the order they run. */
export const stepsOf = ({ backgrounds, scenario }: Case): Ast.Step[] => [
  ...backgrounds.flatMap(({ steps }) => steps),
  ...(scenario?.steps ?? []),
];

/** Each column's name with the row's value. */
export const valuesOf = (example: Example | undefined): [string, string][] =>
  example?.table.tableHeader?.cells.map(({ value }, at) => [value, example.row.cells[at]?.value ?? '']) ?? [];

export const fillIn = (text: string, example: Example | undefined): string =>
  valuesOf(example).reduce((filled, [name, value]) => filled.replaceAll(`<${name}>`, () => value), text);

/** The example that gives `step` its values: a background's steps take none. */
export const exampleFor = (step: Ast.Step, { scenario, example }: Case): Example | undefined =>
  scenario?.steps.includes(step) ? example : undefined;
