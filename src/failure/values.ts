/** A variable of a failing statement, or the object whose property the statement read. */
export interface Value {
  /** As the source writes it: `row`, `response.body`. */
  name: string;
  /** With secrets masked. */
  text: string;
  /** It is a whole argument of the assertion, so the message may show it. */
  isArgument?: boolean;
  /** The statement may have changed it since reading it. */
  isLater?: boolean;
}

/** The values in one frame of the stack at which an error was made. */
export interface FrameValues {
  /** The frame, as a line of a stack. */
  at: string;
  values: Value[];
}

/**
 * What the test process knows of an error's values: those of its frames, innermost first, or why there are none. They are
 * `unread` where the error might have been caught.
 */
export type Readout = FrameValues[] | 'over limit' | 'unread';

/** How many failures of one test file have their values read. */
export const MOST_READS = 100;

/** The global function through which our own errors and matchers tell the test process of a failed assertion. */
export const ANNOUNCE_KEY = Symbol.for('failsite.assertionFailed');

/** What a matcher of ours tells the test process as it writes its message, through the global function under `MATCHER_KEY`. */
export interface MatcherFailure {
  message: string;
  /** `text` is the message again, where that only sets out these two. */
  compared?: { received: unknown; expected: unknown; text?: string };
}

export const MATCHER_KEY = Symbol.for('failsite.matcherFailed');

/** `'all'` reads them for crashes too. */
export type ValuesMode = 'off' | 'assertions' | 'all';

/** What `FAILSITE_VALUES` says, if it is set to anything known. */
export function valuesModeIn(text = ''): ValuesMode | undefined {
  if (text === 'all') return text;
  return ['0', 'false'].includes(text) ? 'off' : ['1', 'true'].includes(text) ? 'assertions' : undefined;
}
