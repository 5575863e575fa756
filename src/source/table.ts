// The rows of a `test.each` table that is written in the file.
import type { Call } from './calls.js';
import type { Source } from './source.js';
import { childrenOf, type Token } from './tokens.js';

/** The array that `const name = […]` gives, if the file has one such name and uses it for nothing but tables. */
function arrayNamed(name: string, { tokens }: Source): Token | undefined {
  const uses = tokens.filter(({ value, previous }) => value === name && previous?.value !== '.');
  const [declared, ...others] = uses.filter(
    ({ previous, next }) => !/^(?:each|for)\(\)$/.test(`${previous?.previous?.value}${previous?.value}${next?.value}`),
  );
  if (declared?.previous?.value !== 'const' || others.length > 0) return undefined;
  let token: Token | undefined = declared;
  // Past any type.
  while (token && !(token.value === '=' && token.parent === declared.parent)) token = token.next;
  return token?.next;
}

function rowsOfArray(array: Token | undefined): Token[] {
  const following = array?.partner?.next;
  if (array?.value !== '[' || following?.value === '.') return [];
  const starts = childrenOf(array).filter(({ previous }) => previous === array || previous?.value === ',');
  return starts.some(({ value }) => value === '...') ? [] : starts;
}

function rowsOfTemplate(head: Token): Token[] {
  const columns = head.value.split('|').length;
  const cells = childrenOf(head).filter(({ previous }) => previous === head || previous?.type === 'TemplateMiddle');
  return cells.filter((_, at) => at % columns === 0);
}

/** The first token of each row of the table of `call`; none if it has no table, or one that is worked out as the file runs. */
export function rowsOf({ callee, paren }: Call, source: Source): Token[] {
  let token: Token | undefined = callee;
  while (token && token !== paren && !(/^(?:each|for)$/.test(token.value) && token.previous?.value === '.'))
    token = token.next;
  const table = token === paren ? undefined : paren.previous?.partner;
  if (table?.type === 'TemplateHead') return rowsOfTemplate(table);
  const first = table?.next;
  if (!first) return [];
  return rowsOfArray(
    first.type === 'IdentifierName' && first.next === table.partner ? arrayNamed(first.value, source) : first,
  );
}
