export type { HelperOptions } from './assert/blame.js';
export { callChain, callSite, type CallChainOptions, type CallSiteOptions } from './assert/call-site.js';
export { CleanAssertionError, type CleanAssertionErrorOptions } from './assert/clean-assertion-error.js';
export {
  defineErrors,
  type DefineErrorsOptions,
  type ErrorEntry,
  type ErrorFactories,
} from './assert/define-errors.js';
export { fail } from './assert/fail.js';
export { helper } from './assert/helper.js';
export { helpers } from './assert/helpers.js';
export { retrace } from './assert/retrace.js';
export { rootCause } from './assert/root-cause.js';
export { step } from './assert/step.js';
export { formatError } from './report/format-error.js';
export type { Difference } from './failure/differences.js';
export type { Attachment, Description, Failure, FailureError, Scenario, SiteKind, TestRef } from './failure/failure.js';
export type {
  FilterContext,
  FilterResult,
  FormatOptions,
  Options,
  Pattern,
  ReporterOptions,
  Trace,
} from './options/options.js';
export type { Frame, FrameKind } from './stack/frame.js';
export { default } from './report/any-reporter.js';
