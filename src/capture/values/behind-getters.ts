// A getter of the user's may not be run, but the debugger can see the data behind it. A closure or a private field is also
// how secrets are kept, so each look here is for one narrow case.
import { attempt } from '../../base/safely.js';
import { isNested } from '../../show/fields.js';
import { isFetchResponse, isResponse } from '../../show/http.js';
import { dataOf, descriptorOf, isModule } from '../../show/inert.js';
import type { PausedFrame } from './pause.js';

const MOST_SOURCES = 4;
const MOST_KEYS = 200;
const VARIABLE = /(?<![.\w$])[A-Za-z_$][\w$]*/g;
/** The end of a getter that returns a field as it is: `return state[key]`, or `() => state.isValid`. */
const PASSES_ON = /(?:return|=>)\s*([A-Za-z_$][\w$]*)(?:\[[\w$]+\]|\.([\w$]+))[\s;}]*$/;
const OF_A_RESPONSE = /^#_?(?:body|init|status|statusText)$/;

const sourceOf = (fn: object) => Function.prototype.toString.call(fn);

/** A module, the global object, or an object that is little but functions, such as Testing Library's `screen`. */
export function isToolbox(value: object, depth = 1): boolean {
  if (isModule(value) || dataOf(value, 'globalThis')) return true;
  const keys = Array.isArray(value) || ArrayBuffer.isView(value) ? [] : Object.keys(value).slice(0, MOST_KEYS);
  const isTool = (part: unknown) => typeof part === 'function' || (depth > 0 && isNested(part) && isToolbox(part, 0));
  const tools = keys.filter((key) => isTool(dataOf(value, key))).length;
  return tools > 0 && (tools === keys.length || (tools > 5 && tools > keys.length * 0.7));
}

function variableIn(scopes: object[], name: string): unknown {
  const scope = scopes.find((each) => Object.hasOwn(each, name));
  return attempt(() => dataOf(scope, name));
}

/** The variable whose field the getter of `key` returns, if it does nothing else to it and has no other way out. */
function holderOf(key: string, getter: object | undefined): string | undefined {
  const source = getter ? sourceOf(getter) : '';
  const [, holder, field = key] = PASSES_ON.exec(source) ?? [];
  return field === key && (source.match(/\b(?:return|throw)\b/g)?.length ?? 0) <= 1 ? holder : undefined;
}

export class BehindGetters {
  constructor(private readonly frame: PausedFrame) {}

  /** The data that `getter` has from the function around it. A library may put off making an error until it is asked for. */
  readonly sourcesOf = (getter: object): object | undefined => {
    const tells = (value: unknown) =>
      isNested(value) ? !isToolbox(value) : value !== undefined && typeof value !== 'function';
    const closure = this.frame.closuresOf(getter).slice(0, 1);
    const sources = [...new Set(sourceOf(getter).match(VARIABLE))]
      .map((name) => [name, variableIn(closure, name)] as const)
      .filter(([, value]) => tells(value));
    return sources.length > 0 && sources.length <= MOST_SOURCES ? Object.fromEntries(sources) : undefined;
  };

  /** Of a `Response` of fetch. Node keeps it under a symbol up to version 22, and then in a private field. */
  readonly stateOf = (response: object): unknown => {
    const key = Object.getOwnPropertySymbols(response).find(({ description }) => description === 'state');
    return key ? dataOf(response, key) : this.frame.privateFields(response)['#state'];
  };

  /**
   * A library may track which fields are read by handing out an object of getters:
   *
   *     for (const key in state) Object.defineProperty(view, key, { get: () => state[key] });
   *
   * Where every own getter of `view` is of that kind, this gives their fields of `state`.
   */
  mirroredBy(view: object): object | undefined {
    const getters = Object.entries(Object.getOwnPropertyDescriptors(view)).flatMap(([key, each]) =>
      'get' in each ? { key, getter: Reflect.get(each, 'get') as object | undefined } : [],
    );
    const [name, other] = new Set(getters.map(({ key, getter }) => holderOf(key, getter) ?? ''));
    const first = getters[0]?.getter;
    const state = name && other === undefined && first ? variableIn(this.frame.closuresOf(first), name) : undefined;
    const hasAll = isNested(state) && getters.every(({ key }) => 'value' in (descriptorOf(state, key) ?? {}));
    return hasAll ? Object.fromEntries(getters.map(({ key }) => [key, dataOf(state, key)])) : undefined;
  }

  /** The status and body of a framework's own class for a response, which has them in private fields. */
  privateFieldsOf(owner: object): object | undefined {
    if (Object.keys(owner).length > 0 || !isResponse(owner) || isFetchResponse(owner)) return undefined;
    const fields = Object.entries(this.frame.privateFields(owner)).filter(
      ([name, value]) => OF_A_RESPONSE.test(name) && value !== undefined,
    );
    return fields.length > 0 ? Object.fromEntries(fields) : undefined;
  }
}
