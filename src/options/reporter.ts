// What the options and the environment mean for a reporter. An adapter needs these before anything has failed.
import { isOnGitHubActions } from '../base/clean-text.js';
import { environment } from '../base/host.js';
import { valuesModeIn, type ValuesMode } from '../failure/values.js';
import { show } from '../show/show.js';
import { ANYTHING, checkOptions, REPORTER_RULES, traceOverride } from './check.js';
import type { ReporterOptions } from './options.js';
import { settingsUnder, type ProbeSettings } from './probe-settings.js';

/** Stands for a runner's own text, which a `transform` has not seen. */
export const UNREDACTED = 'failsite: the errors are withheld, as they could not be passed through transform.';

/** Throws for a bad option or variable, to stop the run at its start. `foreign` names the keys that are the runner's. */
export function checkReporterOptions(options: unknown, foreign: string[] = []): void {
  checkOptions(options, { ...Object.fromEntries(foreign.map((key) => [key, ANYTHING])), ...REPORTER_RULES });
  traceOverride();
  valuesMode({});
}

/** Whether a reporter leaves out what says little: in what the tests log, and in the runner's progress. */
export const isBrief = (options: ReporterOptions): boolean => (traceOverride() ?? options.trace) !== 'full';

export const tidiesLogs = (options: ReporterOptions): boolean => options.console !== 'stock' && isBrief(options);

export const wantsAnnotations = ({ annotations }: ReporterOptions): boolean => annotations ?? isOnGitHubActions();

/** A `transform` that redacts may have been written without values in mind, so there they must be asked for. */
export function valuesMode({ values, transform }: ReporterOptions): ValuesMode {
  const given = environment('FAILSITE_VALUES');
  if (given && !valuesModeIn(given))
    throw new TypeError(`failsite: FAILSITE_VALUES must be 0, 1 or all, but is ${show(given)}.`);
  return valuesModeIn(given) ?? valuesModeIn(String(values ?? !transform)) ?? 'off';
}

export function probeSettings(options: ReporterOptions): ProbeSettings {
  return settingsUnder(process.env, { tracks: options.track !== false, values: valuesMode(options) });
}
