import { BOOLEAN, checkOptions, OPTION_RULES, type Rule } from '../options/check.js';
import { shownFrames } from '../view/view.js';
import type { Options } from '../options/options.js';
import { locationOf, type Frame } from '../stack/frame.js';
import { parseFrames } from '../stack/parse.js';
import { isInsideJest } from './rewrite.js';
import { currentProject, linesOf, record, type Callable } from './trace.js';

export type CallSiteOptions = Pick<Options, 'hide' | 'keep'>;

export interface CallChainOptions extends CallSiteOptions {
  /** Adds `path:line:column` to each name, and lists anonymous functions too. */
  locations?: boolean;
  /** The share of calls, from 0 to 1, that take a stack. The others return `undefined`. */
  sample?: number;
}

const SITE_RULES: Record<keyof CallSiteOptions, Rule> = { hide: OPTION_RULES.hide, keep: OPTION_RULES.keep };
const CHAIN_RULES: Record<keyof CallChainOptions, Rule> = {
  ...SITE_RULES,
  locations: BOOLEAN,
  sample: { wanted: 'a number from 0 to 1', accepts: (value) => typeof value === 'number' && value >= 0 && value <= 1 },
};
// V8 adds the receiver's type and the property's name: `Object.reserve [as run]`, `Context.<anonymous>`.
const DECORATION = /^.*<anonymous>$|^(?:Object|Module|Proxy|Function)\.| \[as .*\]$/g;

/** The stack beneath `fn` as the engine has it, without the runner's source maps. */
function unmappedStack(fn: Callable): string {
  const own = Reflect.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  const value = (_: unknown, sites: { toString(): string }[]) =>
    sites.map((site) => `    at ${site.toString()}`).join('\n');
  Reflect.defineProperty(Error, 'prepareStackTrace', { value, configurable: true, writable: true });
  try {
    return record(fn).stack ?? '';
  } finally {
    if (own) Reflect.defineProperty(Error, 'prepareStackTrace', own);
    else Reflect.deleteProperty(Error, 'prepareStackTrace');
  }
}

function framesBeneath(fn: Callable): Frame[] {
  const frames = linesOf(record(fn)).map(({ frame }) => frame);
  // Jest's source maps name a frame after the function that it calls, not the one that it is in.
  const named = isInsideJest() ? parseFrames(unmappedStack(fn)) : [];
  return named.length === frames.length ? frames.map((frame, at) => ({ ...frame, name: named[at]?.name })) : frames;
}

/** The first frame of the user's code above the function that calls this. */
export function callSite(options: CallSiteOptions = {}): Frame | undefined {
  checkOptions(options, SITE_RULES);
  const [, ...callers] = framesBeneath(callSite);
  return callers.find(shownFrames(options, currentProject()));
}

/** The user's functions that led here, outermost first: `checkout => reserve => query`. */
export function callChain(options?: CallChainOptions & { sample?: undefined }): string;
export function callChain(options: CallChainOptions): string | undefined;
export function callChain(options: CallChainOptions = {}): string | undefined {
  checkOptions(options, CHAIN_RULES);
  if (options.sample !== undefined && Math.random() >= options.sample) return undefined;
  const project = currentProject();
  const frames = framesBeneath(callChain);
  const links = frames.filter(shownFrames(options, project)).map((frame) => {
    const name = frame.name?.replace(DECORATION, '');
    if (!options.locations) return name;
    const place = locationOf(frame, project.relative(frame.file));
    return name ? `${name} (${place})` : place;
  });
  return links.filter(Boolean).reverse().join(' => ');
}
