import { isInCallee, type Call } from './calls.js';
import type { Place, Source } from './source.js';

// What `test.each` and template literals fill in.
const PLACEHOLDER = /%[sdifjoOp#$]|\$[\w.#]+|\0/;

/** The title as written, with a NUL for each `${…}`; `undefined` if it is not a literal. */
export function writtenTitle({ node }: Call): string | undefined {
  const [first, second] = node.arguments;
  if (first?.type === 'TemplateLiteral') return first.quasis.map(({ value }) => value.cooked).join('\0');
  return first?.type === 'StringLiteral' && second ? first.value : undefined;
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

/**
 * Where the test with these suite names and title is declared: the one call that spells them out, or could give them.
 * `hint` is the runner's place for it, which may be in compiled code. It is taken only if such a call is there.
 */
export function findDeclaration(source: Source, titles: string[], hint?: Place): Place | undefined {
  const title = titles.at(-1) ?? '';
  const offset = hint && source.offsetOf(hint);
  if (offset !== undefined && source.calls.some((call) => isInCallee(call, offset) && couldGive(call, title)))
    return hint;
  const suitesAround = ({ node }: Call) =>
    source.callsAround(source.placeOf(node)).filter(({ kind }) => kind === 'suite');
  const found = testsTitled(source, title).filter((call) =>
    suitesAround(call).every((suite) => titles.slice(0, -1).some((name) => couldGive(suite, name))),
  );
  const spelt = titles.toReversed().join('\n');
  const exact = found.filter((call) => [call, ...suitesAround(call)].map(writtenTitle).join('\n') === spelt);
  const [only, other] = exact.length > 0 ? exact : found;
  return only && !other && writtenTitle(only) !== undefined ? source.placeOf(only.node) : undefined;
}

/** Where the one test or hook is declared whose function has this source. A compiler may have changed it beyond finding. */
export function declarationOfBody(source: Source, text: string): Place | undefined {
  const [only, other] = source.calls.filter(({ body }) => body && source.textOf(body) === text);
  return only && !other ? source.placeOf(only.node) : undefined;
}
