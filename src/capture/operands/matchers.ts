// What each matcher of Jest and Vitest claims about its operands.
import { isObject, read } from '../../base/safely.js';
import type { Claim, Equality, Step } from '../../compare/index.js';
import { dataOf, isBuiltIn } from '../../show/inert.js';

/** One use of a matcher that failed, and was not negated. */
export interface MatcherCall {
  name: string;
  received: unknown;
  args: unknown[];
}

/** The equalities of an `expect`, by the matchers that are named for them. */
export interface Equalities {
  toEqual: Equality;
  toStrictEqual: Equality;
  toMatchObject: Equality;
  /** These three are that of `toEqual` unless they are given. */
  toContainEqual?: Equality;
  toHaveProperty?: Equality;
  toHaveReturnedWith?: Equality;
}

const OF_A_MOCK = /^(?:to(?:Have)?(?:Been|Be)?)?(last|nth)?(called|return(?:ed)?|resolved)(?:ExactlyOnce)?With$/i;

const LEAVES_NOTHING = /^(?:toMatchObject|toContain|toContainEqual|toMatch|toHaveProperty|includes?|contains?)$/;

export const THROWS = /^(?:toThrow(?:Error)?|[Tt]hrows?)$/;

/**
 * The matcher that ends this chain of an assertion, if only a pause can tell its operands under every runner. Others leave
 * them on their error, but of that Vitest's `expect.soft` keeps only a copy.
 */
export function matcherToPauseFor(members: string[]): string | undefined {
  const name = members.findLast((member) => member !== 'then' && member !== 'finally') ?? '';
  if (members.includes('not')) return THROWS.test(name) ? name : undefined;
  const isSoft = members.includes('soft') && /^to(?:Be|Equal|StrictEqual)$/.test(name);
  return isSoft || OF_A_MOCK.test(name) || LEAVES_NOTHING.test(name) ? name : undefined;
}

/** Another kind of iterable is left alone, since it may be used up, or run code of the user's. */
export const itemsOf = (value: unknown): unknown[] | undefined =>
  Array.isArray(value) ? value : isBuiltIn(value, 'Set') ? [...Set.prototype.values.call(value)] : undefined;

function claimOfMock({ name, received, args }: MatcherCall, equalities: Equalities): Claim | undefined {
  const [, which = '', verb] = OF_A_MOCK.exec(name.toLowerCase()) ?? [];
  const records = read(
    read(received, 'mock'),
    verb === 'called' ? 'calls' : verb === 'resolved' ? 'settledResults' : 'results',
  );
  if (!verb || !Array.isArray(records)) return undefined;
  const given = which === 'nth' ? args.slice(1) : args;
  const only = which === 'nth' ? Number(args[0]) - 1 : which === 'last' ? records.length - 1 : undefined;
  const counts = (at: number) =>
    verb === 'called' || /^(?:return|fulfilled)$/.test(String(dataOf(records[at], 'type')));
  const among = [...records.keys()].filter((at) => (only ?? at) === at && counts(at));
  const equality = (verb === 'called' ? undefined : equalities.toHaveReturnedWith) ?? equalities.toEqual;
  return verb === 'called'
    ? { kind: 'call', received: records, expected: given, among, equality }
    : { kind: 'result', received: records.map((each) => dataOf(each, 'value')), expected: given[0], among, equality };
}

function claimOfProperty({ received, args: [where, ...wanted] }: MatcherCall, equality: Equality): Claim | undefined {
  const isOneKey = typeof where === 'string' && isObject(received) && Object.hasOwn(received, where);
  const keys: unknown[] = Array.isArray(where) ? where : isOneKey ? [where] : (String(where).match(/[^.[\]]+/g) ?? []);
  const path: Step[] = [];
  let value = received;
  for (const key of keys.map(String)) {
    if (!isObject(value) || !(key in value)) return undefined;
    path.push(Array.isArray(value) && /^\d+$/.test(key) ? { index: Number(key) } : { key });
    value = Reflect.get(value, key);
  }
  return wanted.length > 0 ? { kind: 'equals', received: value, expected: wanted[0], path, equality } : undefined;
}

export function claimOf(call: MatcherCall, equalities: Equalities): Claim | undefined {
  const { name, received } = call;
  const [[expected], equality] = [call.args, equalities[name as keyof Equalities] ?? equalities.toEqual];
  if (name === 'toBe') return { kind: 'is', received, expected, equality: equalities.toStrictEqual };
  if (/^to(?:Equal|StrictEqual|MatchObject)$/.test(name)) return { kind: 'equals', received, expected, equality };
  if (name === 'toHaveProperty') return claimOfProperty(call, equality);
  if (typeof received === 'string' && typeof expected === 'string')
    return { kind: name.endsWith('Snapshot') ? 'equals' : 'has-text', received, expected, equality };
  const items = itemsOf(received);
  if (items && name === 'toContainEqual') return { kind: 'has-equal', received: items, expected, equality };
  if (items && name === 'toContain')
    return { kind: 'has-same', received: items, expected, equality: equalities.toStrictEqual };
  return claimOfMock(call, equalities);
}
