// The values of one frame's statement.
import { attempt } from '../../base/safely.js';
import type { Value } from '../../failure/values.js';
import { isFetchResponse, isResponse, REQUEST_PART } from '../../show/http.js';
import { isNested } from '../../show/fields.js';
import { classOf, dataOf, descriptorOf, isNativeError, isPlainlyReadable, isProxy, valueOf } from '../../show/inert.js';
import { secrecyOf, stricter, type Secrecy } from '../../show/names.js';
import type { Secrets } from '../../show/secrets.js';
import { WITHHELD } from '../../show/shapes.js';
import { show, type Extent, type Showing } from '../../show/show.js';
import type { Source } from '../../source/source.js';
import { referencesAt, sourcesOf, type Reference } from '../../source/statement.js';
import type { Node } from '../../source/tree.js';
import { isToolbox, type BehindGetters } from './behind-getters.js';
import type { Bindings } from './bindings.js';

const MOST_REFERENCES = 12;
const FEW_LINES: Extent = {
  depth: 5,
  items: 200,
  chars: 100,
  total: 200,
  width: 200,
  opensErrors: true,
  skipsMethods: true,
};
// The getters behind `fn.mock.calls` in Jest and in Vitest 3, which are the runner's code.
const MOCK_GETTER =
  /^(?:\(\) => (?:this\._ensureMockState\(f\)|mockContext)|get calls\(\) \{\s*return state\.calls;\s*\})$/;

/** An instance that prints as its class alone, such as an element of the DOM, or an object of getters and methods. */
const KEEPS_ITS_STATE = /^(?:\[[A-Z][\w$]*\]|[\w$ ]*\{(?: [\w$]+: \[(?:Getter|Function [^\]]*)\],?| …)+ \})$/;

/** What a reference leads to. */
interface Reached {
  reference: Reference;
  name: string;
  value: unknown;
  /** The property that was read from it. */
  first?: string;
  /** It is all that the reference stands for, and not an object on the way there. */
  isWhole: boolean;
  secrecy: Secrecy;
}

const isData = (value: unknown) => typeof value === 'object' && value !== null;

/** The last object on a reference's path that can be reached without running code. `read` gives the value of a variable. */
function reach(reference: Reference, read: (variable: Node) => unknown, source: Source, secrets: Secrets): Reached {
  const { name, node, path, isRead } = reference;
  const secrecy = [name, ...sourcesOf(name, source)].map(secrecyOf).reduce(stricter);
  let reached: Reached = { reference, name, value: read(node), isWhole: path.length === 0, secrecy };
  for (const [at, step] of path.entries()) {
    const { value } = reached;
    const index = typeof step.key === 'string' ? step.key : read(step.key);
    if (typeof index !== 'string' && typeof index !== 'number') break;
    const key = (reached.first = String(index));
    const isClosed =
      !isPlainlyReadable(value) || secrets.isEnvironment(value) || (isResponse(value) && REQUEST_PART.test(key));
    const next = isClosed ? undefined : valueOf(value, key, MOCK_GETTER);
    // The owner may tell why a field has its value. An object that is compared whole speaks for itself.
    const isWanted = isRead && at === path.length - 1;
    if (next === undefined || next === null || (isWanted && !(reference.isArgument && isNested(next)))) break;
    reached = {
      reference,
      name: reached.name + step.text,
      value: next,
      isWhole: isWanted,
      secrecy: stricter(reached.secrecy, secrecyOf(key)),
    };
  }
  return reached;
}

/** Whether the statement may have changed the variable of this reference, or something within it. */
function isChanged({ reference: { change, isRead }, value, first }: Reached): boolean {
  if (change !== 'lent') return change === 'written' || (change === 'awaited' && isData(value));
  // Passing a number or a text on changes nothing.
  return isData(isRead && first !== undefined ? dataOf(value, first) : value);
}

/** Nothing for what would tell nothing. */
export function showVariable(value: unknown, showing: Showing & { secrets: Secrets }): string | undefined {
  if (typeof value === 'function' || isProxy(value)) return undefined;
  if (isPlainlyReadable(value) && (showing.secrets.isEnvironment(value) || isToolbox(value))) return undefined;
  const text = show(value, FEW_LINES, showing);
  if (!isNested(value) || Array.isArray(value) || isNativeError(value)) return text;
  const isHeldBack = text === '{}' && (Reflect.ownKeys(value).length > 0 || descriptorOf(value, showing.first ?? ''));
  return isHeldBack || KEEPS_ITS_STATE.test(text) ? undefined : text;
}

function textOf({ reference, value, first, isWhole, secrecy }: Reached, secrets: Secrets, behind: BehindGetters) {
  const showing = { secrets, secrecy, first, stateOf: behind.stateOf, sourcesOf: behind.sourcesOf };
  if (!isNested(value) || secrets.isEnvironment(value)) return showVariable(value, showing);
  const key = reference.isRead ? first : undefined;
  const mirrored = key && Object.getOwnPropertyDescriptor(value, key)?.get && behind.mirroredBy(value);
  const fields = key && !mirrored && behind.privateFieldsOf(value);
  const text = showVariable(mirrored || fields || value, { ...showing, isOfError: !!fields });
  // That a request went well does not explain what is wrong with its body or a header.
  const isOnlyUsed = isFetchResponse(value) && !key && !(isWhole && reference.isArgument);
  if (!text || (isOnlyUsed && text.startsWith('Response { status: 2'))) return undefined;
  return mirrored ? `[Getters of ${text}]` : fields ? `${classOf(value)} ${text}` : text;
}

/** As in `for (const [name, value] of Object.entries(headers))`, where `name` is `'authorization'`. */
const namesSecret = ({ value }: Reached) =>
  typeof value === 'string' && /^[\w-]{1,40}$/.test(value) && secrecyOf(value) === 'secret';

export function valuesAt(
  node: Node,
  source: Source,
  bindings: Bindings,
  secrets: Secrets,
  behind: BehindGetters,
): Value[] {
  const references = referencesAt(node, source).slice(0, MOST_REFERENCES);
  const written = new Set(
    references.flatMap(({ name, path, change }) => (change === 'written' && !path[0] ? name : [])),
  );
  const read = (variable: Node) => {
    const name = variable.type === 'Identifier' ? variable.name : 'this';
    // An index that has moved on would lead to another item.
    const hasMoved = written.has(name) && references.some(({ path }) => path.some(({ key }) => key === variable));
    return hasMoved ? undefined : bindings.valueOf(name, source.placeOf(variable))?.value;
  };
  // V8 gives `undefined` for a variable that it has optimised away, too.
  const all = references
    .flatMap((each) => attempt(() => reach(each, read, source, secrets)) ?? [])
    .filter(({ value }) => value !== undefined);
  const changed = new Set(all.filter(isChanged).map(({ reference }) => reference.name));
  const distinct = all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
  const label = distinct.find(namesSecret);
  for (const each of distinct) {
    if (label && each !== label && typeof each.value === 'string' && !namesSecret(each)) each.secrecy = 'secret';
    secrets.learn(each.value, each.secrecy);
  }
  return distinct.flatMap((reached) => {
    const { reference, name } = reached;
    const text = attempt(() => textOf(reached, secrets, behind));
    const isArgument = all.some((each) => each.name === name && each.isWhole && each.reference.isArgument);
    // The runner's message shows the argument, so `cookie = [withheld]` beneath it would add nothing.
    return text === undefined || (isArgument && text === WITHHELD)
      ? []
      : { name, text, isArgument, isLater: changed.has(reference.name) };
  });
}
