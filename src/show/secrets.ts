// The one policy for secrets. A value is one by its name (names.ts), by its shape (shapes.ts), or as a copy of another.
import { remembering } from '../base/remembering.js';
import { attempt } from '../base/safely.js';
import { dataOf, isBuiltIn, isPlainlyReadable, valueOf } from './inert.js';
import { maskNamed } from './named-text.js';
import { isOwnName, secrecyAmong, secrecyAsSetting, stricter, type Secrecy } from './names.js';
import { looksRandom, looksSecret, maskShapes, WITHHELD } from './shapes.js';

/** A shorter secret is withheld only where it is a whole string, since it may be part of any text by chance. */
const SHORTEST_WITHIN_TEXT = 6;
const SHORTEST_RANDOM_VARIABLE = 20;
/** How a number below 100, a flag and an empty value print. */
const NEVER_SECRET = /^(?:-?\d{1,2}(?:\.\d+)?|true|false|null|undefined|NaN)$/;
const MOST_KNOWN = 500;
const MOST_VARIABLES = 2_000;
/** How far `learn` looks. */
const SEARCH = { depth: 5, itemsOfOne: 200, items: 5_000 };

/** The global function through which the test process shares the secrets that it has found for an error. */
export const SECRETS_KEY = Symbol.for('failsite.secrets');

/** Whether `value` is a secret under a name of that secrecy. That a flag is set or a field is empty is none. */
export function isSecret(value: unknown, secrecy: Secrecy): boolean {
  if (secrecy !== 'secret') return secrecy === 'doubtful' && typeof value === 'string' && looksSecret(value);
  if (typeof value === 'number') return Math.abs(value) >= 100;
  return typeof value === 'object'
    ? value !== null
    : typeof value === 'bigint' || (typeof value === 'string' && !!value);
}

/** For `NAME=value`. Each failure asks about the whole environment again. */
const isSecretVariable = remembering((setting) => {
  const [name = '', value = ''] = setting.split(/=(.*)/s);
  // The shell keeps its folder in PWD.
  if (/^(?:OLD)?PWD$/.test(name)) return false;
  const isPath = /^(?:[./~]|[A-Za-z]:\\)/.test(value) && !/^[\w+/]+=*$/.test(value);
  const isRandom = value.length >= SHORTEST_RANDOM_VARIABLE && /^[\w+/=.~-]+$/.test(value) && looksRandom(value);
  return (isRandom && !isPath) || isSecret(value, secrecyAsSetting(name));
}, MOST_VARIABLES);

/** Some of what `owner` holds, each with its name. */
function contentsOf(owner: object): [unknown, unknown][] {
  if (ArrayBuffer.isView(owner)) return [];
  const contents: [unknown, unknown][] = [];
  const indexes = Array.isArray(owner) && Array.prototype.keys.call(owner);
  if (isBuiltIn(owner, 'Map')) {
    for (const entry of Map.prototype.entries.call(owner)) if (contents.push(entry) === SEARCH.itemsOfOne) break;
  } else {
    for (const key of indexes || Object.keys(owner))
      if (contents.push([key, attempt(() => valueOf(owner, key))]) === SEARCH.itemsOfOne) break;
  }
  return contents;
}

/** The secrets that are known for one failure. */
export class Secrets {
  readonly #known: Set<string>;
  readonly #envs: object[];
  #hasReadEnvs = false;
  /** If set, only parts of this text may print. It has no backslashes, with which a runner escapes quotes. */
  #shown?: string;

  /** `envs` are `process.env` and any copy that a runner made. What is learnt goes into `known`. */
  constructor(envs: unknown[] = [globalThis.process?.env], known = new Set<string>()) {
    this.#envs = envs.filter((env) => typeof env === 'object' && env !== null);
    this.#known = known;
  }

  /** For code that runs within a test. It starts with what the test process has found for `error`. */
  static of(error: object): Secrets {
    const shared = globalThis as { [SECRETS_KEY]?: (error: object) => Set<string> };
    return new Secrets(undefined, shared[SECRETS_KEY]?.(error));
  }

  /** A stricter copy, for where the test's variables cannot be searched: it withholds any text that the runner has not `shown`. */
  limitedTo(shown: string): Secrets {
    const limited = new Secrets(this.#envs, this.#known);
    limited.#shown = shown.replaceAll('\\', '');
    return limited;
  }

  /** Gives the text to show for a secret, and masks it from now on wherever else it is. */
  readonly withhold = (value: unknown): string => {
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
    if (text.length > 2 && !/^(?:true|false)$/.test(text) && this.#known.size < MOST_KNOWN) this.#known.add(text);
    return WITHHELD;
  };

  /** Takes note of the secrets within `root`, the nearest first, so that their copies are withheld too. */
  learn(root: unknown, secrecy: Secrecy = 'plain'): void {
    const queue = [{ value: root, secrecy, depth: 0 }];
    const seen = new Set<unknown>();
    for (const { value, secrecy: own, depth } of queue) {
      if (isSecret(value, own)) this.withhold(value);
      const isOpen = typeof value === 'object' && isPlainlyReadable(value) && !this.#envs.includes(value);
      if (!isOpen || seen.has(value) || depth === SEARCH.depth || queue.length > SEARCH.items) continue;
      seen.add(value);
      // Not all in `credentials` is secret, as the name of its user is not.
      const inherited = own === 'plain' || Array.isArray(value) ? own : 'doubtful';
      const contents = attempt(() => contentsOf(value)) ?? [];
      const secrecyFor = secrecyAmong(contents);
      for (const [name, item] of contents) {
        if (typeof name === 'string' && typeof item === 'string' && isOwnName(item, name)) continue;
        queue.push({ value: item, secrecy: stricter(inherited, secrecyFor(name)), depth: depth + 1 });
      }
    }
  }

  /** Whether `value` is `process.env`, or has most of its names, as a copy does. */
  isEnvironment(value: object): boolean {
    return this.#envs.some((env) => {
      if (value === env) return true;
      const names = Object.hasOwn(value, 'PATH') || Object.hasOwn(value, 'Path') ? Object.keys(env) : [];
      return names.length > 2 && names.filter((name) => Object.hasOwn(value, name)).length > names.length / 2;
    });
  }

  /** `text` with every secret in it withheld. The time is in line with its length. */
  mask(text: string): string {
    this.#readEnvs();
    if (this.#known.has(text) || this.#isUnshown(text)) return WITHHELD;
    const within = [...this.#known].filter((secret) => secret.length >= SHORTEST_WITHIN_TEXT);
    // The longest first, since one may hold another.
    const spellings = within.sort((a, b) => b.length - a.length).flatMap(spellingsOf);
    const rest = spellings.reduce((masked, secret) => masked.replaceAll(secret, WITHHELD), maskShapes(text));
    return maskNamed(rest);
  }

  /** `mask` for the value of a flag or a variable. One that is JSON, as Cucumber's world parameters are, stays JSON. */
  maskSetting(text: string, name = ''): string {
    const maskPart = (value: unknown, secrecy: Secrecy): unknown => {
      if (typeof value !== 'object' || !value)
        return isSecret(value, secrecy) ? WITHHELD : typeof value === 'string' ? this.mask(value) : value;
      if (Array.isArray(value)) return value.map((item) => maskPart(item, secrecy));
      const entries = Object.entries(value).map(([key, item]) => [
        key,
        maskPart(item, stricter(secrecy, secrecyAsSetting(key))),
      ]);
      return Object.fromEntries(entries);
    };
    const isObject = /^\s*\{/.test(text);
    const json = isObject ? attempt((): unknown => JSON.parse(text)) : undefined;
    this.learn(json);
    if (json) return JSON.stringify(maskPart(json, secrecyAsSetting(name)));
    if (isSecret(text, secrecyAsSetting(name))) return WITHHELD;
    // In a path or a name, as in `auth:api`, a colon is no sign of a value.
    return isObject || text.includes('=') ? maskNamed(this.mask(text), true) : maskShapes(text);
  }

  #isUnshown(text: string): boolean {
    return this.#shown?.includes(text.replaceAll('\\', '')) === false && !NEVER_SECRET.test(text);
  }

  #readEnvs(): void {
    if (this.#hasReadEnvs) return;
    this.#hasReadEnvs = true;
    for (const env of this.#envs) {
      for (const name of Object.keys(env)) {
        // On Windows, Jest's copy is a proxy.
        const value = dataOf(env, name) ?? (env as Record<string, unknown>)[name];
        if (typeof value === 'string' && isSecretVariable(`${name}=${value}`)) this.withhold(value);
      }
    }
  }
}

/** A secret as it is, within JSON and within a URL. */
const spellingsOf = (secret: string): string[] =>
  /^[\w.-]+$/.test(secret)
    ? [secret]
    : [secret, JSON.stringify(secret).slice(1, -1), attempt(() => encodeURIComponent(secret)) ?? secret];
