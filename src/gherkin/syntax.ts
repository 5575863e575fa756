// A parsed feature file: the parts of Cucumber's GherkinDocument that we read. They are spelled out here, since our
// declarations must compile where no package of Cucumber's is installed.

interface Located {
  location: { line: number };
}

export interface Heading extends Located {
  keyword: string;
  name: string;
}

export interface TableRow extends Located {
  id: string;
  cells: readonly { value: string }[];
}

export interface DocString extends Located {
  delimiter: string;
  mediaType?: string;
  content: string;
}

export interface Step extends Located {
  id: string;
  keyword: string;
  text: string;
  docString?: DocString;
  dataTable?: { rows: readonly TableRow[] };
}

export interface Background extends Heading {
  steps: readonly Step[];
}

export interface Examples extends Heading {
  tableHeader?: TableRow;
  tableBody: readonly TableRow[];
}

export interface Scenario extends Background {
  id: string;
  examples: readonly Examples[];
}

export interface RuleChild {
  background?: Background;
  scenario?: Scenario;
}

export interface Rule extends Heading {
  children: readonly RuleChild[];
}

export interface Feature extends Heading {
  children: readonly (RuleChild & { rule?: Rule })[];
}
