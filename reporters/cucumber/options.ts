import { checkOptions, REPORTER_RULES, type ReporterOptions, type Rule } from '../../src/report/index.js';

const ANYTHING: Rule = { wanted: 'anything', accepts: () => true };
// Every formatter is given the same object, and these keys are for the ones that come with Cucumber.
const CUCUMBER_KEYS = `colorsEnabled html includeAttachments junit pretty printAttachments rerun snippetInterface
  snippetSyntax theme`.split(/\s+/);

/** Our options among the format options. Under a `failsite` key, they leave the rest to other formatters. */
export function readOptions(formatOptions: Record<string, unknown>): ReporterOptions {
  const { failsite: nested, ...flat } = formatOptions;
  if (nested === undefined) {
    checkOptions(flat, { ...Object.fromEntries(CUCUMBER_KEYS.map((key) => [key, ANYTHING])), ...REPORTER_RULES });
    return flat;
  }
  checkOptions(nested, REPORTER_RULES);
  return nested as ReporterOptions;
}
