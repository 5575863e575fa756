// A getter of the user's may not be run. The debugger can still see the data that it would make its value from. A closure or
// a private field is also how secrets are kept, so each look here is limited to what the getters would give out anyway.
import { attempt } from '../../base/safely.js';
import { isNested } from '../../show/fields.js';
import { isFetchResponse, isResponse } from '../../show/http.js';
import { dataOf, descriptorOf, isModule } from '../../show/inert.js';
import type { PausedFrame } from './pause.js';

const MOST_SOURCES = 4;
const MOST_KEYS = 200;
const VARIABLE = /(?<![.\w$])[A-Za-z_$][\w$]*/g;
const RETURNED_FROM = /(?<=(?:return|=>)\s*)[A-Za-z_$][\w$]*(?=[.[])/g;

/** A module, the global object, or an object that is little but functions, such as Testing Library's `screen`. */
export function isToolbox(value: object, depth = 1): boolean {
  if (isModule(value) || dataOf(value, 'globalThis')) return true;
  const keys = Array.isArray(value) || ArrayBuffer.isView(value) ? [] : Object.keys(value).slice(0, MOST_KEYS);
  const isTool = (part: unknown) => typeof part === 'function' || (depth > 0 && isNested(part) && isToolbox(part, 0));
  const tools = keys.filter((key) => isTool(dataOf(value, key))).length;
  return tools > 0 && (tools === keys.length || (tools > 5 && tools > keys.length * 0.7));
}

/** The variables of `scopes` whose names `pattern` finds in the source of `getter`. */
function variablesIn(getter: object, pattern: RegExp, scopes: object[]): [string, unknown][] {
  return [...new Set(Function.prototype.toString.call(getter).match(pattern))].map((name) => {
    const scope = scopes.find((each) => Object.hasOwn(each, name));
    return [name, attempt(() => dataOf(scope, name))];
  });
}

export class BehindGetters {
  constructor(private readonly frame: PausedFrame) {}

  /** The data that `getter` has from the function around it. A library may put off making an error until it is asked for. */
  readonly sourcesOf = (getter: object): object | undefined => {
    const tells = (value: unknown) =>
      isNested(value) ? !isToolbox(value) : value !== undefined && typeof value !== 'function';
    const sources = variablesIn(getter, VARIABLE, this.frame.closuresOf(getter).slice(0, 1)).filter(([, value]) =>
      tells(value),
    );
    return sources.length > 0 && sources.length <= MOST_SOURCES ? Object.fromEntries(sources) : undefined;
  };

  /** Of a `Response` of fetch. Node keeps it under a symbol up to version 22, and then in a private field. */
  readonly stateOf = (response: object): unknown => {
    const key = Object.getOwnPropertySymbols(response).find(({ description }) => description === 'state');
    return key ? dataOf(response, key) : this.frame.privateFields(response)['#state'];
  };

  /** The fields that the own getters of `owner` pass on from another object, if that of `key` is one. Libraries track which fields are read that way. */
  mirroredBy(owner: object, key: string): object | undefined {
    const getters = Object.entries(Object.getOwnPropertyDescriptors(owner)).filter(([, each]) => 'get' in each);
    const getter = Reflect.get(getters.find(([name]) => name === key)?.[1] ?? {}, 'get') as object | undefined;
    const hasAll = (value: unknown): value is object =>
      isNested(value) && getters.every(([name]) => 'value' in (descriptorOf(value, name) ?? {}));
    const returned = getter ? variablesIn(getter, RETURNED_FROM, this.frame.closuresOf(getter)) : [];
    const [only, other] = returned.map(([, value]) => value).filter(hasAll);
    return only && !other ? Object.fromEntries(getters.map(([name]) => [name, dataOf(only, name)])) : undefined;
  }

  /** The private fields of a framework's own class for a response, which has its status and body in those alone. */
  privateFieldsOf(owner: object): object | undefined {
    if (Object.keys(owner).length > 0 || !isResponse(owner) || isFetchResponse(owner)) return undefined;
    const fields = Object.entries(this.frame.privateFields(owner)).filter(([, value]) => value !== undefined);
    return fields.length > 0 ? Object.fromEntries(fields) : undefined;
  }
}
