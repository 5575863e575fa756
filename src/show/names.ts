// What a name tells of the value that it holds.
import { dataOf, isPlainlyReadable } from './inert.js';

/**
 * `password` holds a `secret`. `key` and `token` are `doubtful`, since a loop has keys and a lexer has tokens, so there
 * the value decides.
 */
export type Secrecy = 'secret' | 'doubtful' | 'plain';

/** No name in real code is longer, and this keeps the time for each name fixed. */
const LONGEST_NAME = 100;

const anyOf = (words: string) => `(?:${words.trim().split(/\s+/).join('|')})`;

// The patterns are for a name in snake case, with an underscore at each end: `_api_key_`.
const SECRET_PART = anyOf(`pass_?(?:word|wd|phrase|code) secret(?!ar) credential authori[sz]ation cookie mnemonic
  session_?id connection_?string card_?(?:number|num|no) credit_?card social_?security (?:seed|recovery)_?phrase
  (?:security|recovery|backup|verification|auth|access|mfa)_?code`);
const SECRET_WORD = anyOf(
  '(?:db|user|admin|smtp)pass pass(?=_(?:hash_)?$) pwd? auth jwts? bearer t?otp pin dsn ssn cv[vc] iban',
);
const KEY_OF = anyOf(`access account admin api app auth client consumer deploy (?:en|de)cryption hmac licen[cs]e master
  priv(?:ate)? role service session shared signing ssh subscription`);
// Tokens of a parser, a design system or a framework.
const HARMLESS_TOKEN = anyOf(`actual all cancel(?:lation)? close colou?r completion current design end expected first
  injection input last left lexer max min next num open output parsed peek prev(?:ious)? prompt right start the total`);

const SECRET = new RegExp(
  `${SECRET_PART}|_${SECRET_WORD}_|_${KEY_OF}_?keys?_|[a-z\\d](?<!_${HARMLESS_TOKEN})_?tokens?_`,
);
const DOUBTFUL = /_(?:keys?|tokens?|sig|signature|salt|seed|session|sid)_/;
// `passwordLength` and `cookieName` are only about a secret.
const ABOUT_ONE = new RegExp(
  `_${anyOf(`at count enabled endpoint errors? expiry fields? file index kind labels? length limit message method names?
    path policy required size status ttl type ur[il]`)}_$`,
);

function snakeCase(name: string): string {
  const spaced = name.replace(/([a-z])([A-Z\d])|([A-Z])(?=[A-Z][a-z])/g, '$1$3_$2');
  return `_${spaced}_`.replace(/[^a-z\d]+/gi, '_').toLowerCase();
}

export function secrecyOf(name: unknown): Secrecy {
  if (typeof name !== 'string') return 'plain';
  const words = snakeCase(name.slice(-LONGEST_NAME));
  if (SECRET.test(words)) return ABOUT_ONE.test(words) ? 'doubtful' : 'secret';
  return DOUBTFUL.test(words) ? 'doubtful' : 'plain';
}

const LABEL = /_(?:name|key|field|property|prop|path|param|parameter|label|attribute|id)_$/;
const LABELLED = /_(?:value|val|input|received)_$/;

const lastOf = (label: unknown) =>
  isPlainlyReadable(label) && Array.isArray(label) ? dataOf(label, label.length - 1) : label;

/**
 * One property may name another, as in `{ field: 'password', rejectedValue: '…' }`. This gives the secrecy of each
 * property of an object that has these `entries`.
 */
export function secrecyAmong(entries: [name: unknown, value: unknown][]): (name: unknown) => Secrecy {
  const is = (pattern: RegExp, name: unknown) =>
    typeof name === 'string' && pattern.test(snakeCase(name.slice(-LONGEST_NAME)));
  // A validator gives the path as a list: `{ path: ['user', 'password'], input: '…' }`.
  const labels = entries.flatMap(([name, value]) => (is(LABEL, name) ? [lastOf(value)] : []));
  const labelled = labels.map(secrecyOf).reduce(stricter, 'plain');
  return (name) => (labelled !== 'plain' && is(LABELLED, name) ? stricter(labelled, secrecyOf(name)) : secrecyOf(name));
}

export const stricter = (a: Secrecy, b: Secrecy): Secrecy => (a === 'plain' || b === 'secret' ? b : a);

/** In a command's flags, a URL's query and the environment, a `key` or `token` is a credential whatever it looks like. */
export const secrecyAsSetting = (name: string): Secrecy =>
  /^-*key$|(?:^|[-_])(?:token|sig|signature)$|[A-Z]_KEY$/i.test(name.slice(-LONGEST_NAME)) && !/^[a-z]+_key$/.test(name)
    ? 'secret'
    : secrecyOf(name);

/** As in `PASSWORD: 'password'`, where the value only repeats its name. */
export const isOwnName = (value: string, name: string): boolean =>
  value.length <= LONGEST_NAME && snakeCase(value) === snakeCase(name.slice(-LONGEST_NAME));
