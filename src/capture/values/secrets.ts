// Keeps credentials out of the values that a report lists.
import { WITHHELD } from '../../base/format-value.js';
import { attempt } from '../../base/safely.js';
import { dataOf, isPlainlyReadable } from './inert.js';

const SECRET_WORD =
  /pass(?:word|wd|phrase|code)|secret|token|(?:api|private|access|signing|ssh)_?key|cookie|authori[sz]ation|credential|session_?id|(?:^|_)(?:(?:db|user|admin)?pass|pwd?|keys?|auth|jwt|bearer|otp|pin|dsn)(?:_|$)/;
const COUNT = /_(?:count|length|size)$/;
const SHORTEST_WITHIN_TEXT = 6;
const MOST_NAMES = 200;
const URL_CREDENTIALS = /(?<=:\/\/)(?:[^\s/?#:]*:(?!\d+\/)\S*|[^\s/?#]*)@/g;
const SCHEME_AND_TOKEN =
  /(?<=\b(?:Bearer|Basic) )[\w.~+/=-]{6,}|\beyJ[\w-]+\.[\w-]+\.[\w-]*|-----BEGIN [A-Z ]*PRIVATE KEY[^]*/g;
// A name that a value follows: `token=`, `"token": `, `user[token]=`, `<token>` or `--token `.
const NAME_BEFORE_VALUE = /(?<![\w-])(--[\w-]{2,60})\s|(?<![\w-])([\w-]{2,60})[\\"'\]]{0,4}\s{0,3}[:=>]\s{0,3}/g;

export function isSecretName(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z\d])|([A-Z])(?=[A-Z][a-z])/g, '$1$3_$2')
    .replace(/[^a-z\d]+/gi, '_')
    .toLowerCase();
  return SECRET_WORD.test(words) && !COUNT.test(words);
}

/** Where a value ends is known only in a URL's query. Anywhere else, all the rest of the text is withheld. */
function maskNamed(text: string): string {
  const found = [...text.matchAll(NAME_BEFORE_VALUE)].find(([, flag, name]) => isSecretName(flag ?? name ?? ''));
  if (!found) return text;
  const start = found.index + found[0].length;
  const end = /[?&]/.test(text.charAt(found.index - 1)) ? text.indexOf('&', start) : -1;
  return text.slice(0, start) + WITHHELD + (end < 0 ? '' : maskNamed(text.slice(end)));
}

/** The secrets that are known during one read. */
export class Secrets {
  readonly #envs: object[];
  readonly #known = new Set<string>();

  /** `envs` are `process.env` and any copy that a runner made. */
  constructor(envs: object[]) {
    this.#envs = envs;
    for (const [name, { value }] of envs.flatMap((env) => Object.entries(Object.getOwnPropertyDescriptors(env)))) {
      if (isSecretName(name) && !/^(?:OLD)?PWD$/.test(name)) this.withhold(value);
    }
  }

  /** Gives the text to show for a secret, and masks it from now on wherever else it is. */
  withhold(value: unknown): string {
    if (typeof value === 'string' && !/^(?:\d?|true|false)$/.test(value)) this.#known.add(value);
    return WITHHELD;
  }

  /** Takes note of what `owner` holds under a secret's name, down to `depth` objects. It skips the name `key`, which is seldom a secret's. */
  learn(owner: unknown, depth: number): void {
    if (depth === 0 || typeof owner !== 'object' || !isPlainlyReadable(owner)) return;
    if (Array.isArray(owner) || ArrayBuffer.isView(owner)) return;
    for (const name of Object.keys(owner).slice(0, MOST_NAMES)) {
      const value = attempt(() => dataOf(owner, name));
      if (typeof value !== 'string') this.learn(value, depth - 1);
      else if (value.length >= SHORTEST_WITHIN_TEXT && !/^keys?$/.test(name) && isSecretName(name))
        this.withhold(value);
    }
  }

  /** Whether `value` is `process.env`, or has most of its names, as a copy does. */
  isEnvironment(value: object): boolean {
    return this.#envs.some((env) => {
      const names = Object.keys(env);
      return (
        value === env ||
        (names.length > 2 && names.filter((name) => Object.hasOwn(value, name)).length > names.length / 2)
      );
    });
  }

  mask(text: string): string {
    if (this.#known.has(text)) return WITHHELD;
    const long = [...this.#known]
      .filter(({ length }) => length >= SHORTEST_WITHIN_TEXT)
      .sort((a, b) => b.length - a.length);
    const rest = long.reduce((masked, secret) => masked.replaceAll(secret, WITHHELD), text);
    return maskNamed(rest.replace(URL_CREDENTIALS, `${WITHHELD}@`).replace(SCHEME_AND_TOKEN, WITHHELD));
  }
}

/** `text` with each secret withheld, and still JSON if it was. */
export function maskJson(text: string): string {
  const secrets = new Secrets([process.env]);
  function mask(value: unknown, isSecret: boolean): unknown {
    if (typeof value === 'string') return isSecret ? WITHHELD : secrets.mask(value);
    if (typeof value !== 'object' || !value) return isSecret && typeof value === 'number' ? WITHHELD : value;
    if (Array.isArray(value)) return value.map((each) => mask(each, isSecret));
    return Object.fromEntries(
      Object.entries(value).map(([key, each]) => [key, mask(each, isSecret || isSecretName(key))]),
    );
  }
  return attempt(() => JSON.stringify(mask(JSON.parse(text), false))) ?? secrets.mask(text);
}
