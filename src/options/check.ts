import { show } from '../show/show.js';
import { environment } from '../base/host.js';
import { tagOf } from '../base/safely.js';
import type { FormatOptions, Options, ReporterOptions, Trace } from './options.js';

export interface Rule {
  /** Completes "must be …". */
  wanted: string;
  accepts(value: unknown): boolean;
  choices?: readonly string[];
}

const oneOf = (...choices: string[]): Rule => ({
  wanted: `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`,
  accepts: (value) => choices.includes(value as string),
  choices,
});
const atLeast = (least: number): Rule => ({
  wanted: `a whole number, ${least} or more`,
  accepts: (value) => typeof value === 'number' && value >= least && Math.floor(value) === value,
});
const oneOrMany = (wanted: string, accepts: Rule['accepts']): Rule => ({
  wanted: `${wanted}, or an array of them`,
  accepts: (value) => [value].flat().every(accepts),
});
const isText = (value: unknown) => typeof value === 'string' && value !== '';
// A config file may be evaluated in another realm, where `instanceof RegExp` is false.
const isRegExp = (value: unknown) => tagOf(value) === 'RegExp';

export const ANYTHING: Rule = { wanted: 'anything', accepts: () => true };
export const BOOLEAN: Rule = { wanted: 'true or false', accepts: (value) => typeof value === 'boolean' };
export const FUNCTION: Rule = { wanted: 'a function', accepts: (value) => typeof value === 'function' };
const PATH: Rule = { wanted: 'a path', accepts: isText };
const PATTERNS = oneOrMany('a glob, package name or regular expression', (value) => isText(value) || isRegExp(value));
const TRACE = oneOf('user', 'site', 'full', 'none');

export const OPTION_RULES: Record<keyof Options, Rule> = {
  trace: {
    ...TRACE,
    wanted: `${TRACE.wanted}, or a function`,
    accepts: (value) => TRACE.accepts(value) || FUNCTION.accepts(value),
  },
  hide: PATTERNS,
  keep: PATTERNS,
  maxFrames: atLeast(1),
  filter: FUNCTION,
  causes: oneOf('outer-first', 'root-first', 'root-only'),
  transform: FUNCTION,
  maxMessageLines: atLeast(1),
  contextLines: atLeast(0),
};

export const REPORTER_RULES: Record<keyof ReporterOptions, Rule> = {
  ...OPTION_RULES,
  compact: BOOLEAN,
  console: oneOf('clean', 'stock'),
  outputFile: PATH,
  rewriteResults: BOOLEAN,
  annotations: BOOLEAN,
  track: BOOLEAN,
  values: { wanted: "true, false or 'all'", accepts: (value) => BOOLEAN.accepts(value) || value === 'all' },
  setup: BOOLEAN,
  features: oneOrMany('a glob', isText),
};

export const FORMAT_RULES: Record<keyof FormatOptions, Rule> = { ...OPTION_RULES, root: PATH, colors: BOOLEAN };

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replaced = (row[j] ?? 0) + (a[i] === b[j] ? 0 : 1);
      next.push(Math.min(replaced, (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row[b.length] ?? 0;
}

export function nearest(word: string, choices: readonly string[]): string {
  const distance = (choice: string) => editDistance(word.toLowerCase().slice(0, 50), choice.toLowerCase());
  return choices.reduce((best, choice) => (distance(choice) < distance(best) ? choice : best));
}

function checkValue(subject: string, value: unknown, rule: Rule): void {
  if (rule.accepts(value)) return;
  const hint = rule.choices && typeof value === 'string' ? ` Did you mean '${nearest(value, rule.choices)}'?` : '';
  throw new TypeError(`failsite: ${subject} must be ${rule.wanted}, but is ${show(value)}.${hint}`);
}

/** Throws a TypeError that names the first unknown or mistyped option, and the nearest valid one. */
export function checkOptions(options: unknown, rules: Record<string, Rule>): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TypeError(`failsite: options must be an object, but are ${show(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      throw new TypeError(`failsite: unknown option "${name}". Did you mean "${nearest(name, Object.keys(rules))}"?`);
    }
    if (value !== undefined) checkValue(`option "${name}"`, value, rule);
  }
}

export function checkTrace(subject: string, value: unknown): Trace {
  checkValue(subject, value, TRACE);
  return value as Trace;
}

/** The value of `FAILSITE_TRACE`; throws if it is no valid one. */
export function traceOverride(): Trace | undefined {
  const value = environment('FAILSITE_TRACE');
  return value ? checkTrace('FAILSITE_TRACE', value) : undefined;
}
