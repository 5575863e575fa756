export { failsite } from './plugin.js';
export { FailsiteReporter as default } from './reporter.js';
