import type { Call } from './calls.js';
import type { Source } from './source.js';

// What `test.each` and template literals fill in.
const PLACEHOLDER = /%[sdifjoOp#$]|\$[\w.#]+|\0/;

/** The title as written, with a NUL for each `${…}`; `undefined` if it is not a literal. */
export const writtenTitle = (call: Call): string | undefined => literalTitle(call)?.replaceAll('\r\n', '\n');

function literalTitle({ paren }: Call): string | undefined {
  const first = paren.next;
  if (first?.type === 'TemplateHead') return `${first.value.slice(1, -2)}\0${first.partner?.value.slice(1, -1) ?? ''}`;
  const isLiteral = first?.type === 'StringLiteral' || first?.type === 'NoSubstitutionTemplate';
  return isLiteral && first.next?.value === ',' ? first.value.slice(1, -1).replace(/\\(['"`\\])/g, '$1') : undefined;
}

export function couldGive(call: Call, title: string): boolean {
  const written = writtenTitle(call);
  if (written === undefined || written === title) return true;
  const [head = '', ...parts] = written.split(PLACEHOLDER);
  if (parts.length === 0 || !title.startsWith(head)) return false;
  let at = head.length;
  for (const part of parts) {
    at = title.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return title.endsWith(parts.at(-1) ?? '');
}

/** A file's tests by their title, so that many failures do not each read them all. Open titles are under `undefined`. */
const indexes = new WeakMap<Source, Map<string | undefined, Call[]>>();

function indexOf(source: Source): Map<string | undefined, Call[]> {
  const index = new Map<string | undefined, Call[]>();
  for (const call of source.calls.filter(({ kind }) => kind === 'test' || kind === 'custom')) {
    const title = writtenTitle(call);
    const key = PLACEHOLDER.test(title ?? '') ? undefined : title;
    const calls = index.get(key) ?? [];
    calls.push(call);
    index.set(key, calls);
  }
  indexes.set(source, index);
  return index;
}

function testsTitled(source: Source, title: string): Call[] {
  const index = indexes.get(source) ?? indexOf(source);
  return [...(index.get(title) ?? []), ...(index.get(undefined) ?? []).filter((call) => couldGive(call, title))];
}

/** Where the test with these suite names and title is declared: the one call that spells them out, or could give them. */
export function findDeclaration(source: Source, titles: string[]): { line: number; column: number } | undefined {
  const suitesAround = ({ callee }: Call) =>
    source.callsAround({ file: source.file, ...source.positionOf(callee) }).filter(({ kind }) => kind === 'suite');
  const found = testsTitled(source, titles.at(-1) ?? '').filter((call) =>
    suitesAround(call).every((suite) => titles.slice(0, -1).some((title) => couldGive(suite, title))),
  );
  const spelt = titles.toReversed().join('\n');
  const exact = found.filter((call) => [call, ...suitesAround(call)].map(writtenTitle).join('\n') === spelt);
  const [only, other] = exact.length > 0 ? exact : found;
  return only && !other && writtenTitle(only) !== undefined ? source.positionOf(only.callee) : undefined;
}
