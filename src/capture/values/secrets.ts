// Keeps credentials out of the values that a report lists.
import { WITHHELD } from '../../base/format-value.js';

const SECRET_WORD =
  /(?:pass(?:word|wd|phrase|code)|secret|token|api_?key|cookie|authori[sz]ation|credential|session_?id)s?|(?:^|_)(?:pass|pwd?|keys?|auth|jwt|bearer|otp|pin|dsn)(?:_|$)/;
const SHORTEST_WITHIN_TEXT = 6;
const URL_CREDENTIALS = /(?<=:\/\/)[^\s/?#]*@/g;
const SCHEME_AND_TOKEN =
  /(?<=\b(?:Bearer|Basic) )[\w.~+/=-]{6,}|\beyJ[\w-]+\.[\w-]+\.[\w-]*|-----BEGIN [A-Z ]*PRIVATE KEY[^]*/g;
// `token=abc` in a query or a cookie, `"token": "abc"` in JSON, and `Cookie: a=b` in a header.
const PAIR = /(?<![\w-])([\w-]{2,60})(?=(["']?\s{0,3}[:=]\s{0,3})("(?:\\.|[^"\\])*"?|'[^']*'?|[^\s&,;]+))/g;

export const isSecretName = (name: string): boolean =>
  SECRET_WORD.test(
    name
      .replace(/([a-z])([A-Z\d])|([A-Z])(?=[A-Z][a-z])/g, '$1$3_$2')
      .replace(/[^a-z\d]+/gi, '_')
      .toLowerCase(),
  );

function maskPairs(text: string): string {
  let [masked, from] = ['', 0];
  for (const { 1: key = '', 2: sign = '', 3: value = '', index } of text.matchAll(PAIR)) {
    if (index < from || !isSecretName(key)) continue;
    const start = index + key.length + sign.length;
    const isHeader = /^:\s/.test(sign) && !/^["']/.test(value);
    masked += text.slice(from, start) + WITHHELD;
    from = start + (isHeader ? (/.*/.exec(text.slice(start))?.[0].length ?? 0) : value.length);
  }
  return masked + text.slice(from);
}

/** Gives the function that masks the secrets within a text. `envs` are `process.env` and any copy that a runner made. */
export function createMask(envs: object[]): (text: string) => string {
  const secrets = envs
    .flatMap((env) => Object.entries(Object.getOwnPropertyDescriptors(env)))
    .flatMap(
      ([name, { value }]) =>
        (isSecretName(name) && !/^(?:OLD)?PWD$/.test(name) && typeof value === 'string' && value) || [],
    )
    .sort((a, b) => b.length - a.length);
  return (text) => {
    if (secrets.includes(text) && !/^(?:\d|true|false)$/.test(text)) return WITHHELD;
    const known = secrets.reduce(
      (rest, secret) => (secret.length < SHORTEST_WITHIN_TEXT ? rest : rest.replaceAll(secret, WITHHELD)),
      text,
    );
    return maskPairs(known.replace(URL_CREDENTIALS, `${WITHHELD}@`).replace(SCHEME_AND_TOKEN, WITHHELD));
  };
}
