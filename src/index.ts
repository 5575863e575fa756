export { formatError } from './format-error.js';
export type { Description, Failure, FailureError, SiteKind, TestRef } from './failure/failure.js';
export type {
  FilterContext,
  FilterResult,
  FormatOptions,
  Options,
  Pattern,
  ReporterOptions,
  Trace,
} from './options.js';
export type { Frame, FrameKind } from './stack/frame.js';
