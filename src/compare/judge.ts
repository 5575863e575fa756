import type { Work } from './work.js';

/** The equality of the matcher that ran. Whether something differs is always its answer, and never ours. */
export interface Equality {
  equal(received: unknown, expected: unknown): boolean;
  /** Whether a custom tester gives the verdict on these two. It may ignore any of their parts. */
  isTested?(received: unknown, expected: unknown): boolean;
  /** What a custom asymmetric matcher says of a value that it rejects. */
  messageOf?(matcher: object, received: unknown): string | undefined;
}

type Wrap = (value: unknown) => unknown;

/** What one call of the equality costs, besides the values that it compares. */
const CALL = 4;

/**
 * An equality, and the work that asking it takes. Matchers differ in what they ignore, so the comparison asks about small
 * stand-ins: if `{ a: undefined }` equals `{}`, such a key is no difference.
 */
export class Judge {
  constructor(
    readonly equality: Equality,
    readonly work: Work,
  ) {}

  /** `weight` is the part of `expected` that is the user's, where that is a stand-in around it. */
  equal(received: unknown, expected: unknown, weight = expected): boolean {
    const isSame = Object.is(received, expected);
    this.work.spend(isSame ? 1 : CALL + this.work.sizeOf(weight));
    return isSame || this.equality.equal(received, expected);
  }

  /**
   * The judge for the parts of a container that has rules of its own. Under `toStrictEqual`, for one, the values in a `Map`
   * are compared as `toEqual` does. So each pair is put into such a container to be compared.
   */
  within(wrapReceived: Wrap, wrapExpected = wrapReceived): Judge {
    const equal = (received: unknown, expected: unknown) =>
      this.equality.equal(wrapReceived(received), wrapExpected(expected));
    return new Judge({ ...this.equality, equal }, this.work);
  }
}
