// The one printer of values. It runs no getter, withholds secrets, marks all that it leaves out, and never throws.
import { attempt } from '../base/safely.js';
import { byTelling, isEmpty, isNested } from './fields.js';
import { fetchedOf, isFetchResponse, REQUEST_PART } from './http.js';
import { classOf, dataOf, isAsymmetric, isBoxed, isBuiltIn, isModule, isNativeError, isProxy } from './inert.js';
import { addressOf, literalOf, platformClass, quote, shorten, textInBytes, unboxed } from './leaf.js';
import { stricter, type Secrecy } from './names.js';
import { lengthOf, partsOf, type Part, type Parts } from './parts.js';
import { isSecret, Secrets } from './secrets.js';
import { WITHHELD } from './shapes.js';

/** How much of a value prints. */
export interface Extent {
  depth: number;
  /** Parts of one array or object. */
  items: number;
  /** Characters of one string. */
  chars: number;
  /** Values in all. */
  total: number;
  /** Characters in all, roughly. An object's own fields get them before any nested one's. */
  width?: number;
  /** One part a line, with sorted keys, as a diff needs. */
  multiline?: boolean;
  /** A proxy is listed, which runs its traps. */
  opensProxies?: boolean;
  /** Bytes are listed. Otherwise they are counted, since they may be a key. */
  opensBytes?: boolean;
  /** An error's fields are listed even if they are not enumerable. */
  opensErrors?: boolean;
  /** `…` stands for the functions of an object that has other fields. It needs a `width`. */
  skipsMethods?: boolean;
}

export const SHORT: Extent = { depth: 3, items: 12, chars: 200, total: 60, opensProxies: true, opensBytes: true };

/** For a value that is all a failure has to say. The report cuts it further, and says so. */
export const WHOLE: Extent = { ...SHORT, depth: 8, items: 200, chars: 100_000, total: 1_000 };

export interface Showing {
  /** `false` is for a text that the user's own code asked for, and so is not ours to change. */
  secrets?: Secrets | false;
  /** What the value's own name tells. */
  secrecy?: Secrecy;
  /** The property to list first. */
  first?: string;
  /** The value is a property of an error, so a request within it is withheld. */
  isOfError?: boolean;
  /** Gives the text to print in place of a string or a list, if any. */
  replace?: (value: unknown) => string | undefined;
  /** Gives the private state of a `Response` of fetch, which has its body. */
  stateOf?: (response: object) => unknown;
  /** Gives the variables that the getter of an `error` would make it from, since it may not be run. */
  sourcesOf?: (getter: object) => object | undefined;
}

/** Where a value is within the one that prints. */
interface Place {
  depth: number;
  secrecy: Secrecy;
  isOfError: boolean;
}

/** Secrets are looked for this far beyond what prints of a string, so that a cut leaves no part of one. */
export const MARGIN = 20_000;

/** With less room than this, a nested object prints as its class. */
const LEAST_SHARE = 12;
/** An object's own fields may take this much more than the width. */
const OVERDRAFT = 80;
/** The share of the width that its nested objects get even then. */
const KEPT_FOR_OBJECTS = 0.4;

class Printer {
  readonly #ancestors = new Set<unknown>();
  readonly #secrets?: Secrets;
  #values: number;
  #width: number;

  constructor(
    private readonly extent: Extent,
    private readonly showing: Showing,
  ) {
    this.#secrets = showing.secrets || undefined;
    this.#values = extent.total;
    this.#width = extent.width ?? Infinity;
  }

  print(value: unknown, place: Place): string {
    this.#values--;
    try {
      const leaf = this.#leaf(value, place);
      return leaf === undefined ? this.#container(value as object, place) : this.#spend(leaf);
    } catch {
      return '[unreadable]';
    }
  }

  #spend(text: string): string {
    this.#width -= text.length + ', '.length;
    return text;
  }

  #masked(text: string): string {
    const { chars } = this.extent;
    const reach = chars + MARGIN;
    const ends = text.length > 2 * reach ? [text.slice(0, reach), text.slice(-reach)] : [text];
    return shorten(ends.map((end) => this.#secrets?.mask(end) ?? end).join(''), chars);
  }

  #string(text: string): string {
    const masked = this.#masked(text);
    return masked === WITHHELD ? masked : quote(masked);
  }

  #leaf(value: unknown, place: Place): string | undefined {
    if (this.#secrets && isSecret(value, place.secrecy)) return this.#secrets.withhold(value);
    const replaced = this.showing.replace?.(value);
    if (replaced !== undefined) return replaced;
    if (typeof value === 'string') return this.#string(value);
    if (typeof value === 'bigint') return `${this.#masked(String(value))}n`;
    if (isProxy(value) && !this.extent.opensProxies) return '[Proxy]';
    if (typeof value === 'function') return `[Function ${this.#masked(textOf(value, 'name')) || '(anonymous)'}]`;
    if (typeof value === 'object' && value !== null) return this.#objectLeaf(value, place);
    return Object.is(value, -0) ? '-0' : this.#masked(String(value));
  }

  #objectLeaf(value: object, place: Place): string | undefined {
    if (this.#ancestors.has(value)) return '[Circular]';
    if (this.#secrets?.isEnvironment(value)) return WITHHELD;
    if (isAsymmetric(value) && dataOf(value, '$$typeof')) return this.#matcher(value, place);
    const kind = classOf(value);
    // Bytes under the name `key` are one.
    const isOpen = this.extent.opensBytes && !(this.#secrets && place.secrecy === 'doubtful');
    const text = isOpen ? textInBytes(value) : undefined;
    if (text !== undefined) return `Buffer ${this.#string(text)}`;
    if (!isOpen && ArrayBuffer.isView(value) && kind !== 'DataView') return `${kind}(${lengthOf(value)})`;
    if (isBoxed(value)) return `[${kind}: ${this.print(unboxed(value), place)}]`;
    const [address, literal] = [addressOf(value), literalOf(value)];
    return address === undefined ? literal && this.#masked(literal) : `${kind} ${this.#string(address)}`;
  }

  /** As a test writes it: `any(String)`, `not.stringContaining('a')`. */
  #matcher(matcher: object, place: Place): string {
    const [kind, sample] = [classOf(matcher), dataOf(matcher, 'sample')];
    // The runner's class for a custom matcher has its name in `toString` alone, and its arguments as the sample.
    const isCustom = kind === 'CustomMatcher' && Array.isArray(sample);
    const name = isCustom
      ? (matcher as { toString(): string }).toString().replace(/^not\./, '')
      : kind.replace(/^./, (first) => first.toLowerCase());
    const given: unknown[] = isCustom ? sample : sample === undefined ? [] : [sample];
    const texts = given.map((each) => (kind === 'Any' ? textOf(each as object, 'name') : this.print(each, place)));
    return `${dataOf(matcher, 'inverse') ? 'not.' : ''}${name}(${texts.join(', ')})`;
  }

  #partsOf(value: object, { depth }: Place): Parts {
    const { first, stateOf } = this.showing;
    const { multiline: isSorted, opensErrors } = this.extent;
    const fetched = stateOf && isFetchResponse(value) ? fetchedOf(value, stateOf(value)) : undefined;
    if (fetched) return { ...partsOf(fetched, {}), hasMore: true };
    return partsOf(value, { first: depth === 0 ? first : undefined, isSorted, opensErrors });
  }

  #part({ name, entry, value, text, getter, secrecy }: Part, within: Place): string {
    const isRequest = within.isOfError && typeof name === 'string' && REQUEST_PART.test(name) && !!value;
    const place = { ...within, secrecy: isRequest ? 'secret' : stricter(within.secrecy, secrecy) } as const;
    const key = entry ? `${this.print(entry.key, within)} => ` : name === undefined ? '' : `${this.#name(name)}: `;
    return key + (text ?? (getter ? `[Getter of ${this.print(value, place)}]` : this.print(value, place)));
  }

  #name(name: string | symbol): string {
    if (typeof name === 'symbol') return this.#spend(`[${this.#masked(String(name))}]`);
    // A plain word is a name in the code, even if someone's password is the same.
    if (/^[A-Za-z_]{1,20}$/.test(name)) return this.#spend(name);
    return this.#spend(/^(?:#?[A-Za-z_$][\w$]*|\d+)$/.test(name) ? this.#masked(name) : this.#string(name));
  }

  /** `part` with the variables behind its getter as its value, where there are any. */
  #behindGetter(part: Part): Part {
    const sources = part.name === 'error' && attempt(() => part.getter && this.showing.sourcesOf?.(part.getter));
    if (sources) this.#secrets?.learn(sources);
    return sources ? { ...part, text: undefined, value: sources } : part;
  }

  /** Each nested object gets an equal share of the width that is left, and hands on what it does not need. */
  #fields(parts: Iterable<Part>, within: Place): string[] {
    const listed: Part[] = [];
    for (const part of parts) if (listed.push(this.#behindGetter(part)) > this.extent.items) break;
    const fields = byTelling(listed, within.depth === 1 ? this.showing.first : undefined);
    const isLarge = ({ value }: Part) => isNested(value) && !isEmpty(value);
    const firstLarge = within.depth === 1 ? fields.find(isLarge) : undefined;
    let nested = fields.filter(isLarge).length;
    const items: string[] = [];
    for (const field of fields) {
      // However many scalars there are, some room is kept for the objects.
      if (field === firstLarge) this.#width = Math.max(this.#width, (this.extent.width ?? 0) * KEPT_FOR_OBJECTS);
      const isFull = this.#width <= (within.depth === 1 ? -OVERDRAFT : 0) || this.#values <= 0;
      const isSkipped = this.extent.skipsMethods && typeof field.value === 'function';
      if (((isFull || isSkipped) && items.length > 0) || items.length === this.extent.items) return [...items, '…'];
      const held = isLarge(field) ? Math.max(this.#width * (1 - 1 / nested--), 0) : 0;
      this.#width -= held;
      items.push(this.#part(field, this.#width < LEAST_SHARE ? { ...within, depth: Infinity } : within));
      this.#width += held;
    }
    return items;
  }

  #inOrder(value: object, parts: Iterable<Part>, within: Place): string[] {
    const items: string[] = [];
    for (const part of parts) {
      const isFull = items.length >= this.extent.items || this.#values <= 0 || (this.#width <= 0 && items.length > 0);
      const left = Array.isArray(value) ? value.length - items.length : 0;
      if (isFull) return [...items, left > 0 ? `… ${left} more` : '…'];
      items.push(this.#part(part, within));
    }
    return items;
  }

  #items(value: object, place: Place): string[] {
    const { parts, hasMore } = this.#partsOf(value, place);
    const within = { ...place, depth: place.depth + 1, isOfError: place.isOfError || isNativeError(value) };
    const isShared = this.extent.width !== undefined && !isCollection(value);
    const items = isShared ? this.#fields(parts, within) : this.#inOrder(value, parts, within);
    return hasMore && items.at(-1) !== '…' ? [...items, '…'] : items;
  }

  #container(value: object, place: Place): string {
    // An iterator or a generator has no constructor of its own, and is known by its tag.
    const kind =
      classOf(value) === 'Object' || classOf(value) === 'Iterator'
        ? textOf(value, Symbol.toStringTag) || 'Object'
        : classOf(value);
    const error = this.#errorHead(value);
    if (isModule(value)) return this.#spend('[Module]');
    if (place.depth >= this.extent.depth && (isProxy(value) || !isEmpty(value)))
      return this.#spend(error ?? `[${kind}]`);
    this.#ancestors.add(value);
    const items = attempt(() => this.#items(value, place)) ?? ['…'];
    this.#ancestors.delete(value);

    const [open, close, pad] = Array.isArray(value) ? ['[', ']', ''] : ['{', '}', ' '];
    const head = error ?? (kind === 'Object' || kind === 'Array' ? undefined : kind);
    const start = head ? `${this.#spend(head)} ${open}` : open;
    // An instance with nothing to list may keep its state where we cannot see it.
    if (items.length === 0) return error ?? (head && !isCollection(value) ? `[${head}]` : start + close);
    if (!this.extent.multiline) return start + pad + items.join(', ') + pad + close;
    const indent = '  '.repeat(place.depth);
    return `${start}\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}${close}`;
  }

  /** `[TypeError: no such shelf]` */
  #errorHead(value: object): string | undefined {
    const dom = platformClass(value, 'DOMException');
    if (!dom && !isNativeError(value)) return undefined;
    const [name, message] = ['name', 'message'].map((key) =>
      dom ? String(Reflect.get(dom, key, value)) : textOf(value, key),
    );
    return `[${[name || classOf(value), this.#masked(message ?? '')].filter(Boolean).join(': ')}]`;
  }
}

function textOf(owner: object, key: PropertyKey): string {
  const value = dataOf(owner, key);
  return typeof value === 'string' ? value : '';
}

const isCollection = (value: object) =>
  Array.isArray(value) ||
  isBuiltIn(value, 'Map') ||
  isBuiltIn(value, 'Set') ||
  !!platformClass(value, 'Headers') ||
  (ArrayBuffer.isView(value) && classOf(value) !== 'DataView');

/** A value as source-like text. */
export function show(value: unknown, extent: Extent = SHORT, showing: Showing = {}): string {
  const { secrets = new Secrets(), secrecy = 'plain', isOfError = false } = showing;
  // A copy may print before the secret itself.
  if (secrets) secrets.learn(value, secrecy);
  return new Printer(extent, { ...showing, secrets }).print(value, { depth: 0, secrecy, isOfError });
}
