// `node --test` writes each failure as YAML, with its frames under `stack: |-` and without their `at`.

const STACK_KEY = /^( +)stack: \|-$/;
const QUOTED = /^(['"`])(.*)\1$/;

/** The indent of the YAML keys, if this line opens a stack. */
export const stackIndentOf = (body: string): string | undefined => STACK_KEY.exec(body)?.[1];

/** A line under a `stack` key at `keyIndent`, as V8 would write it. */
export function asFrameLine(body: string, keyIndent: string): string | undefined {
  if (!body.startsWith(`${keyIndent}  `) || body.includes(': ')) return undefined;
  const text = body.trimStart();
  return `${body.slice(0, -text.length)}at ${text}`;
}

function valueOf(key: string, lines: string[], keyIndent: string): string[] {
  const start = `${keyIndent}${key}: `;
  const at = lines.findLastIndex((line) => line.startsWith(start));
  const value = lines[at]?.slice(start.length);
  if (value === undefined) return [];
  if (value !== '|-') return [value.replace(QUOTED, '$2')];
  const below = lines.slice(at + 1).filter(Boolean);
  const end = below.findIndex((line) => !line.startsWith(`${keyIndent} `));
  return below.slice(0, end < 0 ? undefined : end).map((line) => line.trim());
}

/** The error's name and message, from the lines above its stack. */
export function findTapMessage(above: string[], keyIndent: string): string[] {
  const yaml = above.slice(above.lastIndexOf(`${keyIndent}---`) + 1);
  const [name = 'Error'] = valueOf('name', yaml, keyIndent);
  const [first, ...rest] = valueOf('error', yaml, keyIndent);
  return [first ? `${name}: ${first}` : name, ...rest];
}
