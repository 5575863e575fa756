// What a reporter tells the test process. It goes as one variable, which every kind of worker inherits.
import { attempt } from '../base/safely.js';
import { valuesModeIn, type ValuesMode } from '../failure/values.js';

export interface ProbeSettings {
  /** Whether to follow where each test waits. */
  tracks: boolean;
  values: ValuesMode;
  /** Where records go, for a runner whose results have no room for them. See src/base/channel.ts. */
  channel?: string;
  /** The URLs of the runner's own modules. By its name, a worker might find another copy than the one that is running. */
  entries?: string[];
}

const VARIABLE = 'FAILSITE_SETTINGS';

/** `settings` for tests that have `env`, in which a project's config or a setup file may have set the user's variables. */
export function settingsUnder(env: NodeJS.ProcessEnv | undefined, { tracks, values }: ProbeSettings): ProbeSettings {
  return {
    tracks: tracks && !['0', 'false'].includes(env?.FAILSITE_TRACK ?? ''),
    values: values === 'off' ? values : (valuesModeIn(env?.FAILSITE_VALUES) ?? values),
  };
}

/** The variables that carry `settings`. */
export const variablesFor = (settings: ProbeSettings): Record<string, string> => ({
  [VARIABLE]: JSON.stringify(settings),
});

/** Has this process, and those that it starts, see `settings` until the returned function is called. */
export function publishSettings(settings: ProbeSettings): () => void {
  const { env } = process;
  const before = env[VARIABLE];
  const ours = Object.assign(env, variablesFor(settings))[VARIABLE];
  return () => {
    if (env[VARIABLE] !== ours) return;
    if (before === undefined) Reflect.deleteProperty(env, VARIABLE);
    else env[VARIABLE] = before;
  };
}

/** `undefined` where no reporter of ours is running. */
export function receivedSettings(env = globalThis.process?.env): ProbeSettings | undefined {
  const text = env?.[VARIABLE];
  return text ? attempt(() => JSON.parse(text) as ProbeSettings) : undefined;
}
