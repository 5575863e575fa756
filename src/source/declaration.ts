import type { Call } from './calls.js';
import type { Source } from './source.js';

// What `test.each` and template literals fill in.
const PLACEHOLDER = /%[sdifjoOp#$]|\$[\w.#]+|\0/;

/** The title as written, with a NUL for each `${…}`; `undefined` if it is not a literal. */
function writtenTitle({ paren }: Call): string | undefined {
  const first = paren.next;
  if (first?.type === 'TemplateHead') return `${first.value.slice(1, -2)}\0${first.partner?.value.slice(1, -1) ?? ''}`;
  const isLiteral = first?.type === 'StringLiteral' || first?.type === 'NoSubstitutionTemplate';
  return isLiteral && first.next?.value === ',' ? first.value.slice(1, -1).replace(/\\(['"`\\])/g, '$1') : undefined;
}

function couldGive(call: Call, title: string): boolean {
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

/**
 * Where the test with these suite names and title is declared, if one call in `source` fits best. With `onlyIfSure`,
 * no other may fit at all.
 */
export function findDeclaration(
  source: Source,
  titles: string[],
  onlyIfSure = false,
): { line: number; column: number } | undefined {
  let found = source.calls.filter(
    (call) => (call.kind === 'test' || call.kind === 'custom') && couldGive(call, titles.at(-1) ?? ''),
  );
  if (found.length > 1 || onlyIfSure) {
    found = found.filter(({ callee }) =>
      source
        .callsAround({ file: source.file, ...source.positionOf(callee) })
        .every((suite) => suite.kind !== 'suite' || titles.slice(0, -1).some((title) => couldGive(suite, title))),
    );
  }
  const exact = found.filter((call) => writtenTitle(call) === titles.at(-1));
  const [only, other] = exact.length > 0 && !onlyIfSure ? exact : found;
  return only && !other && writtenTitle(only) !== undefined ? source.positionOf(only.callee) : undefined;
}
