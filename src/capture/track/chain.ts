import type { Waiting } from '../../failure/waiting.js';
import { createLink, trailingLinks, type Link, type Slice, type Tracked } from './links.js';
import { membersOf } from './members.js';
import type { PromiseStack } from './promise-stack.js';

/** A promise's callback that is about to run. */
export interface Callback {
  /** The body's own chain, or that of a member of a `Promise.all`. */
  chain: Chain;
  promise: Tracked;
  /** The index in the chain at which the callback's own links go; `undefined` if nothing waits for `promise` yet. */
  at?: number;
  /** The link that it resumes. Without one, `promise` is being resolved with another promise, as by `return pending`. */
  resumed?: Link;
}

const PROMISES_BEFORE_PRUNING = 200;
const MOST_REJECTIONS = 16;

/** The runner's promises get no stack. */
const isRunners = (link: Link | undefined) => link !== undefined && !link.stack && !link.source;

/**
 * Whether the `await` at `inner` is in the function whose promise was made at `start`. An async function makes its own
 * promise as it starts, so both stacks then have the same innermost frame.
 */
function isWithin(inner: PromiseStack, start: PromiseStack | undefined): boolean {
  const [a, b] = [inner.positions[0], start?.positions[0]];
  if (inner.top !== start?.top) return false;
  const isInUsersCode = a?.file === inner.top || b?.file === inner.top;
  // A package's frames are not kept. There all we can ask is that `start` is not that of a `new Promise` or the like.
  return isInUsersCode ? a?.name === b?.name && a?.file === b?.file : !a?.file === !b?.file;
}

/**
 * The links at which one body is waiting, from the runner's own down to the innermost:
 *
 *     the runner awaits the test → the test awaits charge() → charge awaits fetch()
 *
 * When a link resumes, it and those after it are taken off, and the links at which its slice stops are put on.
 */
export class Chain {
  /** The runner's function around the test has resumed, so the test itself has ended. */
  isOver = false;
  /** What is waiting now, outermost first. */
  readonly #links: Link[] = [];
  /** What has resumed, in order. One of them may have done so with the error that fails the test. */
  readonly #resumed: Link[] = [];
  #madeCount = 0;
  #lastSlice: Slice = [];
  /** Set once the body has run to a `return`, and the runner waits for what that gave. */
  #returned: Waiting['returned'];
  #hasResumed = false;
  readonly #testFileName: string;
  /** For the result of each `Promise.all` or the like, the chains of its members. They are all kept by the body's own. */
  readonly #members: { result: Tracked; chains: Chain[] }[] = [];
  readonly #root: Chain;

  private constructor(testFileName: string, root?: Chain) {
    this.#testFileName = testFileName;
    this.#root = root ?? this;
  }

  /** `result` is among the promises of the `first` slice, and is what the runner waits for. */
  static ofBody(first: Slice, result: Tracked, testFile: string): Chain {
    const chain = new Chain(testFile.replace(/.*[\\/]/, ''));
    chain.#start(first, result);
    return chain;
  }

  /** The promise of the body's own function, while the runner waits for it. */
  get bodyPromise(): Tracked | undefined {
    const first = this.#links.findIndex(({ stack }) => stack);
    return this.isOver ? undefined : this.#links.at(first < 0 ? -1 : Math.max(first - 1, 0))?.awaited;
  }

  #start(first: Slice, result: Tracked): void {
    this.#suspend(first, 0);
    const links = this.#links;
    links.unshift(createLink(undefined, result, result.stack));
    // The runner calls the test through several functions. The innermost is enough to see what the test returns.
    while (isRunners(links[0]) && isRunners(links[1])) links.shift();
    const [outer, inner] = links;
    if (!outer?.resumes || !isRunners(outer)) return;
    // The runner waits for a promise that the body did not make.
    if (!outer.awaited.isOwn) this.#returned = 'at once';
    // In `test('saves', () => save())`, `inner` is the runner's wait for the promise of `save`, and its source is the line
    // to show. A link that resumes is taken off, so `outer` takes over that callback, which ends the test, and `inner` stays.
    else if (inner && !inner.stack) [outer.resumes, inner.resumes] = [inner.resumes, undefined];
  }

  /** The callback of `promise`, if it matters here: it resumes a link, or settles a promise that a link may wait for. */
  callbackOf(promise: Tracked): Callback | undefined {
    for (const chain of [this, ...this.#members.flatMap(({ chains }) => chains)]) {
      const at = chain.#links.findIndex((link) => link.resumes === promise);
      if (at >= 0) return { chain, promise, at, resumed: chain.#links[at] };
      const waiter = chain.#links.findIndex((link) => link.awaited === promise);
      if (waiter >= 0) return { chain, promise, at: waiter + 1 };
    }
    return promise.isOwn && !promise.parent ? { chain: this, promise } : undefined;
  }

  enter({ at, resumed }: Callback): void {
    if (!resumed || at === undefined) return;
    this.isOver = at === 0 && isRunners(resumed);
    if (this.isOver) return;
    this.#links.length = at;
    if (resumed.stack) this.#hasResumed = true;
    this.#resumed.push(resumed);
  }

  /** The callback has ended. A slice of one promise is V8's `then` on what a function returned. */
  leave({ promise, at, resumed }: Callback, made: Slice): void {
    if (at === undefined) promise.early = made.length === 1 ? made : [];
    else if (resumed) this.#suspend(made, at, resumed.isBody);
    else if (!this.#adopt(made, at) && made.length !== 1) this.#suspend(made, at);
  }

  /** In a long loop links resume unseen, and one of them may reject with the same reason as an earlier one did. */
  forgetRejections(): void {
    this.#resumed.length = 0;
  }

  /** Where the body was when it failed: still suspended, or else resumed by a rejection with `reason`. */
  waiting(reason: unknown, isSuspended: boolean, format: (stack: PromiseStack | undefined) => string): Waiting {
    if (isSuspended && this.isOver) return { stacks: [] };
    const isRejected = ({ awaited: { rejection } }: Link) => !!rejection && Object.is(rejection.reason, reason);
    // A rejection resumes the innermost link first, and the list is to start with the outermost.
    const rejected = () => this.#resumed.filter(isRejected).slice(-MOST_REJECTIONS).reverse();
    const links = isSuspended
      ? this.#throughMembers()
      : [...this.#links.filter((link) => !link.resumes), ...rejected()];
    // Each link gives two stacks, so its own has the index `2 * at`, and its source the next.
    return {
      stacks: links.flatMap(({ stack, source }) => [format(stack), format(source)]),
      earlier: links.flatMap(({ isEarlier }, at) => (isEarlier ? 2 * at + 1 : [])),
      apart: links.flatMap(({ stack }, at) => (stack && !isWithin(stack, links[at - 1]?.source) ? 2 * at : [])),
      returned: this.#returned,
    };
  }

  /** The links, and where the last waits for a `Promise.all` or the like with one member pending, those of that member. */
  #throughMembers(): Link[] {
    const last = this.#links.at(-1);
    const { chains = [] } = this.#root.#members.find(({ result }) => result === last?.awaited) ?? {};
    const [only, other] = chains.filter((chain) => chain.#links.length > 0);
    const [then, ...within] = only && !other ? only.#throughMembers() : [];
    if (!last || !then) return this.#links;
    // A body that returns the result has only its place for a site.
    return last.stack
      ? [...this.#links.slice(0, -1), { ...last, source: then.source, isEarlier: false }, ...within]
      : [...this.#links, { ...then, stack: undefined }, ...within];
  }

  #followMembers(made: Slice): void {
    const root = this.#root;
    for (const [at, result] of root.#madeCount + made.length > PROMISES_BEFORE_PRUNING ? [] : made.entries()) {
      const chains = membersOf(made, at)?.map((slice) => {
        const chain = new Chain(this.#testFileName, root);
        chain.#links.push(...trailingLinks(slice));
        for (const link of chain.#links) link.source ??= link.awaited.stack;
        Object.assign(slice.at(-1) ?? {}, { isOnMember: true });
        return chain;
      });
      if (chains) root.#members.push({ result, chains });
    }
  }

  /** Adds the links at which a slice has stopped. */
  #suspend(made: Slice, at: number, isBody = false): void {
    this.#followMembers(made);
    const links = trailingLinks(made);
    if (links[0] && isBody) {
      links.length = 1;
      links[0].isBody = true;
    }
    const last = links.at(-1);
    if (last && !last.source && last.awaited.isOwn) {
      last.source = last.awaited.stack;
      last.isEarlier = true;
    }
    this.#links.splice(at, 0, ...links);
    for (const promise of made) promise.isOwn = true;
    const root = this.#root;
    root.#madeCount += made.length;
    this.#lastSlice = made;
    if (root.#madeCount <= PROMISES_BEFORE_PRUNING) return;
    root.#members.length = 0;
    if (last && root === this) this.#prune();
  }

  /**
   * Called when the function that link `at - 1` awaits has ended. If it returned a promise that the test made, as in
   * `return pending`, that promise becomes the next link, and the result is true.
   */
  #adopt(made: Slice, at: number): boolean {
    const links = this.#links;
    const awaited = made.length === 1 ? made[0]?.parent : undefined;
    // With no `await` above it, this is the last thing that the body waits for.
    const isLast = links.every(({ stack }, n) => n >= at || !stack);
    if (awaited?.isOwn) {
      const link = createLink(isLast ? undefined : made[0], awaited, awaited.stack);
      links.splice(at, 0, { ...link, stack: undefined, isEarlier: !this.#lastSlice.includes(awaited) });
      if (awaited.early) this.#adopt(awaited.early, at + 1);
      return true;
    }
    // Whatever the function left suspended is background work.
    links.length = at;
    if (isLast) this.#returned = this.#hasResumed ? 'later' : 'at once';
    return false;
  }

  /**
   * Once a test has made many promises, only its own function is followed, and not those that it calls. Their promises
   * would soon use up the stacks that a watch may take. From then on, the watch can also tell a `LongLoop`.
   */
  #prune(): void {
    const at = this.#links.findIndex(({ isBody, stack }) => isBody || stack?.top.includes(this.#testFileName));
    const link = this.#links[at];
    if (!link) return;
    link.isBody = true;
    this.#links.length = at + 1;
  }
}
