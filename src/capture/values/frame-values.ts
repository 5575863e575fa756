// The values of one frame's statement.
import { attempt } from '../../base/safely.js';
import type { Value } from '../../failure/values.js';
import type { Source } from '../../source/source.js';
import { referencesAt, sourcesOf, type Reference } from '../../source/statement.js';
import type { Token } from '../../source/tokens.js';
import type { Bindings } from './bindings.js';
import { descriptorOf, isPlainlyReadable } from './inert.js';
import { isSecretName } from './secrets.js';
import { HTTP_PARTS, isResponse, mayBeSecret, show, type Showing } from './show.js';

const MOST_REFERENCES = 12;
// The getters behind `fn.mock.calls` in Jest and in Vitest 3, which are the runner's code.
const MOCK_GETTER =
  /^(?:\(\) => (?:this\._ensureMockState\(f\)|mockContext)|get calls\(\) \{\s*return state\.calls;\s*\})$/;

function propertyOf(owner: unknown, key: string): unknown {
  const found = descriptorOf(owner, key);
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only its text is read
  return found?.get && MOCK_GETTER.test(Function.prototype.toString.call(found.get)) ? found.get() : found?.value;
}

/** What a reference leads to. `first` is the property that was read from it. */
interface Reached {
  name: string;
  value: unknown;
  first?: string;
  isSecret: boolean;
  isArgument: boolean;
}

/** The last object on a reference's path that can be reached without running code. */
function reach(
  { token, path, isRead, isArgument }: Reference,
  valueOf: (token: Token) => unknown,
  source: Source,
  { secrets }: Showing,
): Reached {
  const isSecret = [token.value, ...sourcesOf(token.value, source)].some(isSecretName);
  const reached: Reached = { name: token.value, value: valueOf(token), isSecret, isArgument };
  for (const [at, step] of path.entries()) {
    const { value } = reached;
    const index = typeof step.key === 'string' ? step.key : valueOf(step.key);
    if (typeof index !== 'string' && typeof index !== 'number') break;
    const key = (reached.first = String(index));
    const isClosed =
      !isPlainlyReadable(value) || secrets.isEnvironment(value) || (isResponse(value) && HTTP_PARTS.test(key));
    const next: unknown = isClosed || (isRead && at === path.length - 1) ? undefined : propertyOf(value, key);
    if (next === undefined || next === null) break;
    Object.assign(reached, {
      name: reached.name + step.text,
      value: next,
      first: undefined,
      isSecret: reached.isSecret || isSecretName(key),
    });
  }
  return reached;
}

/** As in `for (const [name, value] of Object.entries(headers))`, where `name` is `'authorization'`. */
const namesSecret = ({ value }: Reached) =>
  typeof value === 'string' && /^[\w-]{1,40}$/.test(value) && isSecretName(value);

export function valuesAt(token: Token, source: Source, bindings: Bindings, showing: Showing): Value[] {
  const valueOf = (each: Token) => bindings.valueOf(each, source.positionOf(each))?.value;
  const references = referencesAt(token).slice(0, MOST_REFERENCES);
  // V8 gives `undefined` for a variable that it has optimised away, too.
  const all = references
    .flatMap((each) => attempt(() => reach(each, valueOf, source, showing)) ?? [])
    .filter(({ value }) => value !== undefined);
  const distinct = all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
  const label = distinct.find(namesSecret);
  function textOf(each: Reached): string | undefined {
    const text = attempt(() => show(each.value, each.first, showing));
    const isSecret = each.isSecret || (label && each !== label && typeof each.value === 'string');
    return text !== undefined && isSecret && mayBeSecret(each.value) ? showing.secrets.withhold(each.value) : text;
  }
  // The first pass finds the secrets, so that the second masks them wherever else they are.
  distinct.forEach(textOf);
  return distinct.flatMap((each) => {
    const text = textOf(each);
    return text === undefined ? [] : { name: each.name, text, isArgument: each.isArgument };
  });
}
