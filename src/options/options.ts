import type { Description, Failure } from '../failure/failure.js';
import type { Frame, FrameKind } from '../stack/frame.js';

/** Which frames to list: the user's own, the test line alone, every one, or none and no excerpt. */
export type Trace = 'user' | 'site' | 'full' | 'none';

/** A glob relative to the project, a package name, or a regular expression tested on the path. */
export type Pattern = string | RegExp;

export interface FilterContext {
  /** The frame's place in its error's stack; 0 is the innermost. */
  index: number;
  kind: FrameKind;
  /** Yours to fill. It starts empty for each failure and lasts through its causes. */
  marks: Set<string>;
}

/** What to do with a frame. `undefined` leaves the choice to failsite; a frame replaces it. */
export type FilterResult = 'keep' | 'drop' | 'fold' | 'drop-rest' | 'stop' | 'stop-after' | Partial<Frame> | undefined;

export interface Options {
  /** Default `'user'`. `FAILSITE_TRACE` overrides it. */
  trace?: Trace | ((failure: Failure) => Trace);
  /** Frames to hide although they are your own. */
  hide?: Pattern | readonly Pattern[];
  /** Frames to list although they are not your own. Wins over `hide`. */
  keep?: Pattern | readonly Pattern[];
  /** Frames listed per error; the site is always among them. Default 20. */
  maxFrames?: number;
  filter?: (frame: Frame, context: FilterContext) => FilterResult;
  /** Default `'outer-first'`. */
  causes?: 'outer-first' | 'root-first' | 'root-only';
  /** Rewrites an error's description before it prints. A string replaces the message. */
  transform?: (description: Description) => Partial<Description> | string | undefined;
  /** Default 200. `trace: 'full'` lifts it. */
  maxMessageLines?: number;
  /** Source lines on each side of the site. Default 2. */
  contextLines?: number;
}

export interface ReporterOptions extends Options {
  /** Failures and totals only, in few tokens. By default on where the runner detects a coding agent. */
  compact?: boolean;
  /** `'stock'` leaves what the tests log as the runner prints it. Default `'clean'`. */
  console?: 'clean' | 'stock';
  /** Where to write the failures as JSON, relative to the project. */
  outputFile?: string;
  /** Hand the cleaned stacks on to the other reporters. */
  rewriteResults?: boolean;
  /** Annotations for GitHub Actions. By default on there. */
  annotations?: boolean;
  /** `false` stops noting the line at which each test waits, as does `FAILSITE_TRACK=0`. */
  track?: boolean;
  /**
   * The values of a failed assertion's variables. `'all'` gives those of crashes too, and is slower. By default on, unless
   * there is a `transform`. `FAILSITE_VALUES` overrides it.
   */
  values?: boolean | 'all';
  /** `false` keeps failsite out of the test process, so that it reports from what the runner sends. */
  setup?: boolean;
  /** Globs of the feature files, for Gherkin that runs inside Jest or Vitest. */
  features?: string | readonly string[];
}

export interface FormatOptions extends Options {
  /** The folder that paths are relative to. Default: the working directory. */
  root?: string;
  /** Default `false`. */
  colors?: boolean;
}
